"""IR of any size. In every shape the checks of a function share the block `%trap`.

Three checks in four are redundant. The fourth tests a value fresh from memory and must stay.
"""
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

Lines = Iterator[str]


def function(header: str, body: Iterable[str], result: str = "0") -> Lines:
    yield f"define {header} {{\nentry:"
    yield from body
    yield f"  ret i32 {result}\nout:\n  ret i32 0"
    yield "trap:\n  call void @llvm.trap()\n  unreachable\n}"


def guard(name: str, condition: str, otherwise: str = "out") -> str:
    """Goes on in the block `name` if the condition holds."""
    return (f"  %{name}.c = icmp {condition}\n"
            f"  br i1 %{name}.c, label %{name}, label %{otherwise}\n{name}:")


def fresh(name: str) -> str:
    return f"  %{name} = load volatile i32, ptr %p"


def check(k: int, value: str, limit: str = "%n") -> Lines:
    """Check number `k`, which ends in the block `ok<k>`."""
    if k % 4 == 3:
        yield fresh(f"data{k}")
        yield guard(f"ok{k}", f"ult i32 %data{k}, {limit}", "trap").replace(f"ok{k}.c", f"real{k}")
    else:
        yield guard(f"ok{k}", f"ult i32 {value}, {limit}", "trap")


def merges(size: int) -> Lines:
    yield guard("ok-1", "ult i32 %x-1, %n")
    for k in range(size):
        yield fresh(f"v{k}")
        yield guard(f"take{k}", f"ult i32 %v{k}, %n", f"merge{k}")
        yield f"  br label %merge{k}\nmerge{k}:"
        yield f"  %x{k} = phi i32 [ %v{k}, %take{k} ], [ %x{k - 1}, %ok{k - 1} ]"
        yield from check(k, f"%x{k}")


def guards(size: int) -> Lines:
    yield guard("ok-1", "ult i32 %x-1, %n")
    for k in range(size):
        yield fresh(f"x{k}")
        yield guard(f"inner{k}", f"ule i32 %x{k}, %x{k - 1}")
        yield from check(k, f"%x{k}")


def loops(size: int) -> Lines:
    yield "  br label %done-1\ndone-1:"
    for k in range(size):
        yield fresh(f"n{k}")
        yield f"  br label %head{k}\nhead{k}:"
        yield f"  %i{k} = phi i32 [ 0, %done{k - 1} ], [ %next{k}, %ok{k} ]"
        yield guard(f"body{k}", f"ne i32 %i{k}, %n{k}", f"done{k}")
        yield from check(k, f"%i{k}", f"%n{k}")
        yield f"  %next{k} = add i32 %i{k}, 1\n  br label %head{k}\ndone{k}:"


def cycle(size: int) -> Lines:
    """One loop, and one cycle of values that runs through all of it."""
    yield guard("start", "ne i32 %n, 0")
    yield "  br label %ok-1\nok-1:"
    yield f"  %i-1 = phi i32 [ 0, %start ], [ %i{size - 1}, %ok{size - 1} ]"
    for k in range(size):
        yield f"  %next{k} = add i32 %i{k - 1}, 1"
        yield guard(f"step{k}", f"ult i32 %next{k}, %n", f"merge{k}")
        yield f"  br label %merge{k}\nmerge{k}:"
        yield f"  %i{k} = phi i32 [ %next{k}, %step{k} ], [ 0, %ok{k - 1} ]"
        yield from check(k, f"%i{k}")
    yield fresh("more")
    yield guard("done", "eq i32 %more, 0", "ok-1")


def values(size: int) -> Lines:
    """A long chain of definitions with no branch in it, and four checks at its end."""
    for k in range(size):
        yield [f"  %x{k} = add i32 %x{k - 1}, %n", f"  %x{k} = lshr i32 %x{k - 1}, 1",
               f"  %x{k} = call i32 @llvm.umin.i32(i32 %x{k - 1}, i32 %n)"][k % 3]
    yield f"  %low = and i32 %x{size - 1}, 7"
    for k in range(4):
        yield from check(k, "%low", str(10 - k))


def nest(size: int) -> Lines:
    """Loops inside one another."""
    yield "  br label %ok-1\nok-1:"
    for k in range(size):
        yield f"  br label %head{k}\nhead{k}:"
        yield f"  %i{k} = phi i32 [ 0, %ok{k - 1} ], [ %next{k}, %done{k + 1} ]"
        yield guard(f"body{k}", f"ult i32 %i{k}, %n", f"done{k}")
        yield from check(k, f"%i{k}")
    yield f"  br label %done{size}\ndone{size}:"
    for k in reversed(range(size)):
        yield f"  %next{k} = add i32 %i{k}, 1\n  br label %head{k}\ndone{k}:"


def weighted_switch(size: int) -> Lines:
    """A switch with a profile. Most cases are dead, and all of them feed one phi."""
    yield f"  %state = urem i32 %x-1, {size // 4 + 1}"
    yield "  switch i32 %state, label %join ["
    yield from (f"    i32 {k}, label %case{k}" for k in range(size))
    weights = ", ".join(f"i32 {k + 1}" for k in range(size + 1))
    yield f'  ], !prof !{{!"branch_weights", {weights}}}'
    yield from (f"case{k}:\n  br label %join" for k in range(size))
    inputs = ", ".join(f"[ {k % 7}, %case{k} ]" for k in range(size))
    yield f"join:\n  %low = phi i32 [ 0, %entry ], {inputs}"
    for k in range(4):
        yield from check(k, "%low", str(10 - k))


def latches(size: int) -> Lines:
    """One loop that goes round from each of its checks, so its phi is as wide as it is long."""
    yield guard("start", "ne i32 %n, 0")
    inputs = ", ".join(f"[ %i, %ok{k} ]" for k in range(size))
    yield f"  br label %on-1\non-1:\n  %i = phi i32 [ 0, %start ], {inputs}"
    for k in range(size):
        yield from check(k, "%i")
        yield fresh(f"again{k}")
        yield guard(f"on{k}", f"eq i32 %again{k}, 0", "on-1")


def counters(size: int) -> Lines:
    """One loop with a counter for each check. All move in step with the first, which ends it."""
    yield "  br label %head\nhead:"
    for k in range(size):
        yield f"  %i{k} = phi i32 [ 0, %entry ], [ %next{k}, %ok{size - 1} ]"
    yield guard("body", "ult i32 %i0, %n")
    for k in range(size):
        yield f"  %next{k} = add i32 %i{k}, 1"
        yield from check(k, f"%i{k}")
    yield "  br label %head\ndone:"


def wide_failure(size: int) -> Lines:
    """Phis tell the failure block which check failed, and on what."""
    yield "define i32 @large(ptr %p, i32 %n, i32 %x) {\nentry:"
    yield guard("ok-1", "ult i32 %x, %n")
    for k in range(size):
        yield from check(k, "%x")
    yield "  ret i32 0\nout:\n  ret i32 0\ntrap:"
    yield "  %line = phi i32 " + ", ".join(f"[ {k}, %ok{k - 1} ]" for k in range(size))
    yield "  %index = phi i32 " + ", ".join(f"[ %x, %ok{k - 1} ]" for k in range(size))
    yield "  call void @fail(i32 %line, i32 %index)\n  unreachable\n}"
    yield "declare void @fail(i32, i32) noreturn"


def one_function(body: Callable[[int], Lines]) -> Callable[[int], Lines]:
    return lambda size: function("i32 @large(ptr %p, i32 %n, i32 %x-1)", body(size))


def callee(k: int, calls: Iterable[str] = ()) -> Lines:
    """Its check is redundant because every caller passes `%i < %n`."""
    return function(f"internal i32 @f{k}(ptr %p, i32 noundef %n, i32 noundef %i) noinline",
                    [*check(k, "%i"), *calls], "%i")


def call(k: int, index: str) -> str:
    return f"  call i32 @f{k}(ptr %p, i32 %n, i32 {index})"


def caller(k: int) -> Lines:
    return function(f"i32 @entry{k}(ptr %p, i32 %n, i32 %i)",
                    [guard("inside", "ult i32 %i, %n"), call(k, "%i")])


def module(size: int) -> Lines:
    for k in range(size):
        yield from callee(k)
        yield from caller(k)


def calls(size: int) -> Lines:
    """Each function calls the next."""
    yield from caller(0)
    for k in range(size):
        yield from callee(k, [call(k + 1, "%i")] if k + 1 < size else [])


def doubling(size: int) -> Lines:
    """Each level calls the next twice, with different arguments."""
    yield from caller(0)
    for k in range(size):
        twice = ["  %half = lshr i32 %i, 1", call(k + 1, "%half"),
                 "  %third = udiv i32 %i, 3", call(k + 1, "%third")]
        yield from callee(k, twice if k + 1 < size else [])


def assumes(size: int) -> Lines:
    """One block of assumes, each followed by a call that needs it."""
    body = (f"{fresh(f'x{k}')}\n  %below{k} = icmp ult i32 %x{k}, %n\n"
            f"  call void @llvm.assume(i1 %below{k})\n{call(0, f'%x{k}')}" for k in range(size))
    yield from callee(0)
    yield from function("i32 @large(ptr %p, i32 %n)", body)


def parameters(size: int) -> Lines:
    """A function that checks each of its many parameters."""
    names = ", ".join(f"i32 noundef %i{k}" for k in range(size))
    yield from function(f"internal i32 @wide(ptr %p, {names}) noinline",
                        (line for k in range(size) for line in check(k, f"%i{k}", "8")))
    arguments = ", ".join(f"i32 {k % 8}" for k in range(size))
    yield from function("i32 @large(ptr %p)", [f"  call i32 @wide(ptr %p, {arguments})"])


def results(size: int) -> Lines:
    """Many calls of one long function, which returns and stores a small number."""
    steps = (f"  br label %step{k}\nstep{k}:" for k in range(size))
    yield from function("internal i32 @long(ptr %q) noinline", [*steps, "  store i32 3, ptr %q"])

    def use(k: int) -> Lines:
        yield f"  %result{k} = call i32 @long(ptr %q)\n  %left{k} = load i32, ptr %q"
        yield from check(k, f"%left{k}" if k % 2 else f"%result{k}", "8")

    yield from function("i32 @large(ptr %p, ptr %q)",
                        (line for k in range(size) for line in use(k)))


@dataclass(frozen=True)
class Shape:
    write: Callable[[int], Lines]
    size: int  # The smaller of the two sizes that are measured.
    across_calls: bool = False

    def text(self, size: int) -> str:
        return "\n".join(self.write(size)) + "\n"


SHAPES = {"merges": Shape(one_function(merges), 2000), "guards": Shape(one_function(guards), 2000),
          "loops": Shape(one_function(loops), 2000), "cycle": Shape(one_function(cycle), 2000),
          "values": Shape(one_function(values), 2000), "nest": Shape(one_function(nest), 100),
          "module": Shape(module, 500, True), "calls": Shape(calls, 500, True),
          "doubling": Shape(doubling, 4, True),
          "weighted-switch": Shape(one_function(weighted_switch), 2000),
          "latches": Shape(one_function(latches), 2000), "wide-failure": Shape(wide_failure, 2000),
          "counters": Shape(one_function(counters), 1000),
          "assumes": Shape(assumes, 2000, True), "parameters": Shape(parameters, 2000, True),
          "results": Shape(results, 2000, True)}


def count_checks(text: str) -> tuple[int, int]:
    """All the checks in some IR, and those of them that must stay."""
    conditions = re.findall(r"br i1 %(\S+), .*label %trap\b", text)
    return len(conditions), sum(name.startswith("real") for name in conditions)
