"""Writes certificates that replace operations on constants by LLVM's result, and by another."""
import random
import re
import subprocess
import sys
from pathlib import Path

NUMBERS = [-128, -127, -7, -1, 0, 1, 2, 7, 12, 127]
REALS = ["-0.0", "0.0", "2.5", "-3.5", "200.0", "0x7FF0000000000000", "0x7FF8000000000000"]
# The type of the result, and the operation. A and B are integers, C is not 0 or -1, and X and Y are
# floats.
FORMS = [
    *(("i8", f"{op} i8 A, B") for op in "add sub mul and or xor".split()),
    *(("i8", f"{op} i8 A, C") for op in "udiv sdiv urem srem shl lshr ashr".split()),
    *(("i1", f"icmp {op} i8 A, B") for op in "eq ne ult ule ugt uge slt sle sgt sge".split()),
    *(("i8", f"call i8 @llvm.{op}.i8(i8 A, i8 B)")
      for op in "umin umax smin smax uadd.sat usub.sat sadd.sat ssub.sat".split()),
    *(("i8", f"call i8 @llvm.{op}.i8(i8 A, i1 false)") for op in ("abs", "ctlz", "cttz")),
    ("i8", "call i8 @llvm.ctpop.i8(i8 A)"), ("i16", "zext i8 A to i16"),
    ("i16", "sext i8 A to i16"), ("i3", "trunc i8 A to i3"),
    *(("i1", f"fcmp {op} float X, Y") for op in "oeq olt ule une uno".split()),
    *(("i8", f"call i8 @llvm.{op}.sat.i8.f32(float X)") for op in ("fptosi", "fptoui")),
]
# LLVM's folder ignores flags. Each of these is poison, but would not be without its flag.
POISON = ["add nsw i8 127, 1", "add nuw i8 -1, 1", "sub nsw i8 -128, 1", "sub nuw i8 0, 1",
          "mul nsw i8 16, 8", "mul nuw i8 16, 16", "shl nsw i8 64, 1", "shl nuw i8 -128, 1",
          "lshr exact i8 3, 1", "ashr exact i8 -3, 1", "udiv exact i8 7, 2", "sdiv exact i8 -7, 2",
          "or disjoint i8 3, 1", "trunc nuw i16 256 to i8", "trunc nsw i16 128 to i8",
          "zext nneg i4 -1 to i8"]
# And these just keep their promises.
DEFINED = ["add nsw i8 -1, 1", "add nuw i8 127, 1", "sub nsw i8 0, 1", "sub nuw i8 -128, 1",
           "mul nsw i8 -16, 8", "mul nuw i8 16, 8", "shl nsw i8 -64, 1", "shl nuw i8 64, 1",
           "ashr exact i8 -4, 2", "sdiv exact i8 -6, 2", "or disjoint i8 2, 1",
           "trunc nuw i16 255 to i8", "trunc nsw i16 -128 to i8", "zext nneg i4 7 to i8"]


def declarations(text: str) -> list[str]:
    calls = re.findall(r"call (\S+ @llvm[^(]+)\((.*)\)", text)
    return sorted({f"declare {callee}({', '.join(each.split()[0] for each in rest.split(', '))})"
                   for callee, rest in calls})


def fold(cases: list[tuple[str, str]]) -> list[str]:
    text = "".join(f"define {kind} @f{i}() {{\n%x = {operation}\nret {kind} %x\n}}\n"
                   for i, (kind, operation) in enumerate(cases))
    folded = subprocess.run(["opt", "-S", "-passes=instsimplify"], check=True, text=True,
                            input=text + "\n".join(declarations(text)), capture_output=True).stdout
    return re.findall(r"ret \S+ (\S+)", folded)


def write(folder: Path, cases: list[tuple[str, str, str]]) -> None:
    body = "".join(f"   %x{i} = {operation}\n-  store {kind} %x{i}, ptr %p\n"
                   f"+  store {kind} {result}, ptr %p\n"
                   for i, (kind, operation, result) in enumerate(cases))
    declared = "".join(f" {line}\n" for line in declarations(body))
    folder.mkdir(parents=True)
    (folder / "all.cert").write_text(
        'symrange-certificate 1\nfunction "all"\nir\n define void @edited(ptr %p) {\n entry:\n'
        f"{body}   ret void\n }}\n{declared}end\n")


def other(result: str) -> str:
    return {"true": "false", "false": "true"}.get(result) or str(int(result) ^ 1)


def main() -> None:
    chance = random.Random(1)
    pools = {"A": NUMBERS, "B": NUMBERS, "C": [1, 2, 7, -7], "X": REALS, "Y": REALS}
    cases = [(kind, re.sub(r"\b[ABCXY]\b", lambda name: str(chance.choice(pools[name[0]])), form))
             for kind, form in FORMS for _ in range(2)] + [("i8", each) for each in DEFINED]
    known = [(*case, result) for case, result in zip(cases, fold(cases), strict=True)]
    write(Path(sys.argv[1]) / "right", known + [("i8", each, "poison") for each in POISON])
    write(Path(sys.argv[1]) / "wrong",
          [(kind, operation, other(result)) for kind, operation, result in known
           if result != "poison"])


main()
