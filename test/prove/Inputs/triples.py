"""Prints IR that asks, of each operation with each of its flags, whether each true triple of two
operands and a result is impossible. The calls of @real must stay. Where the defining facts are
complete, those of @fake, for a wrong result, must go."""
import itertools

WIDTH = 3
SIZE = 1 << WIDTH
TYPE = f"i{WIDTH}"


def signed(x):
    return x - SIZE if x >= SIZE // 2 else x


def fits(x, flag):
    return -SIZE // 2 <= x < SIZE // 2 if flag == "nsw" else 0 <= x < SIZE


def clamp(x, flag):
    low = -SIZE // 2 if flag == "nsw" else 0
    return min(max(x, low), low + SIZE - 1)


def read(x, flag):
    return signed(x) if flag == "nsw" else x


ARITHMETIC = {"add": lambda a, b: a + b, "sub": lambda a, b: a - b, "mul": lambda a, b: a * b}
BITWISE = {"and": lambda a, b: a & b, "or": lambda a, b: a | b, "xor": lambda a, b: a ^ b}


def instruction(op, flags, a, b):
    """The result, or None for poison and undefined behaviour."""
    if op in ARITHMETIC:
        ok = all(fits(ARITHMETIC[op](read(a, f), read(b, f)), f) for f in flags)
        return ARITHMETIC[op](a, b) if ok else None
    if op in BITWISE:
        return None if flags and a & b else BITWISE[op](a, b)
    if op == "shl":
        return a << b if b < WIDTH and all(fits(read(a, f) << b, f) for f in flags) else None
    if op in ("lshr", "ashr"):
        ok = b < WIDTH and not (flags and a % (1 << b))
        return (signed(a) if op == "ashr" else a) >> b if ok else None
    if op[0] == "s":
        a, b = signed(a), signed(b)
    if not b or (flags and a % b) or (a, b) == (-SIZE // 2, -1):
        return None
    return int(a / b) if op.endswith("div") else a - b * int(a / b)


def operations():
    """Code that computes %r from %a and {b}, and its meaning."""
    wraps = ["", "nsw", "nuw", "nuw nsw"]
    flags = dict.fromkeys(["add", "sub", "mul", "shl"], wraps)
    flags |= dict.fromkeys(["udiv", "sdiv", "lshr", "ashr"], ["", "exact"])
    flags |= dict.fromkeys(["urem", "srem", "and", "xor"], [""]) | {"or": ["", "disjoint"]}
    for op, choices in flags.items():
        for flag in choices:
            yield (f"%r = {op} {flag} {TYPE} %a, {{b}}",
                   lambda a, b, op=op, flag=flag: instruction(op, flag.split(), a, b))
    call = f"%r = call {TYPE} @llvm.%s.{TYPE}({TYPE} %a%s)".replace("%r", "%%r").replace("%a", "%%a")
    second = f", {TYPE} {{b}}"
    for sign, flag in [("u", "nuw"), ("s", "nsw")]:
        for pick in (min, max):
            yield (call % (sign + pick.__name__, second),
                   lambda a, b, pick=pick, f=flag: pick(read(a, f), read(b, f)))
        for op, apply in ARITHMETIC.items():
            if op != "mul":
                yield (call % (f"{sign}{op}.sat", second),
                       lambda a, b, apply=apply, f=flag: clamp(apply(read(a, f), read(b, f)), f))
            pair = f"{{{{{TYPE}, i1}}}}"
            yield (f"%p = call {pair} @llvm.{sign}{op}.with.overflow.{TYPE}({TYPE} %a{second})\n"
                   f"%o = extractvalue {pair} %p, 1\n%r = sext i1 %o to {TYPE}",
                   lambda a, b, apply=apply, f=flag: -(not fits(apply(read(a, f), read(b, f)), f)))
    yield call % ("ctpop", ""), lambda a, b: bin(a).count("1")
    for edge in (0, 1):
        yield (call % ("abs", f", i1 {edge}"),
               lambda a, b, e=edge: None if e and a == SIZE // 2 else abs(signed(a)))
        yield (call % ("ctlz", f", i1 {edge}"),
               lambda a, b, e=edge: None if e and not a else WIDTH - a.bit_length())
        yield (call % ("cttz", f", i1 {edge}"),
               lambda a, b, e=edge: (a & -a).bit_length() - 1 if a else None if e else WIDTH)
    for flag, allowed in [("", range(SIZE)), ("nuw", range(4)), ("nsw", (0, 1, 6, 7))]:
        for back, top in [("zext", 4), ("zext nneg", 2), ("sext", 4)]:
            yield (f"%t = trunc {flag} {TYPE} %a to i2\n%r = {back} i2 %t to {TYPE}",
                   lambda a, b, allowed=allowed, back=back, top=top:
                   None if a not in allowed or a % 4 >= top
                   else a % 4 - 4 * (back == "sext" and a % 4 > 1))
    power = f"%p = shl {TYPE} 1, {{b}}\n"
    yield (f"{power}%m = add {TYPE} %p, -1\n%r = and {TYPE} %a, %m",
           lambda a, b: a % (1 << b) if b < WIDTH else None)
    yield (f"{power}%m = sub {TYPE} 0, %p\n%r = and {TYPE} %a, %m",
           lambda a, b: a >> b << b if b < WIDTH else None)


def ask(number, callee, values, order):
    """Branches on whether each value lies between a constant and itself, in one reading."""
    print(f"%c{number}.0 = and i1 %live, %live")
    tests = [(name, value, end) for name, value in values.items() for end in ("le", "ge")]
    for i, (name, value, end) in enumerate(tests):
        print(f"%t{number}.{i} = icmp {order}{end} {TYPE} %{name}, {signed(value % SIZE)}")
        print(f"%c{number}.{i + 1} = and i1 %c{number}.{i}, %t{number}.{i}")
    print(f"br i1 %c{number}.{len(tests)}, label %yes{number}, label %no{number}\nyes{number}:")
    print(f"call void @{callee}(i32 {number})\nbr label %no{number}\nno{number}:")
    if callee == "real":
        print(f"; CHECK: call void @real(i32 {number})")


def main():
    numbers = itertools.count()
    print("declare void @real(i32)\ndeclare void @fake(i32)")
    for (code, meaning), order in itertools.product(operations(), "us"):
        for b, operand in itertools.product(range(SIZE if "{b}" in code else 1), ("%b", None)):
            print(f"define void @f{next(numbers)}({TYPE} noundef %a, {TYPE} noundef %b, i1 %live) {{")
            print(code.format(b=operand or signed(b)))
            for a in range(SIZE):
                result = meaning(a, b)
                if result is None:
                    continue
                ask(next(numbers), "real", {"a": a, "b": b, "r": result}, order)
                if code.split()[2] in ("add", "sub") and order == "u" and "nsw" not in code:
                    ask(next(numbers), "fake", {"a": a, "b": b, "r": result + 1}, order)
            print("ret void\n}")


main()
