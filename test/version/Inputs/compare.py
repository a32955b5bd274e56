"""Usage: compare.py CLANG DRIVER.c PLAIN.ll VERSIONED.ll [LINKER FLAGS]

Runs the kernels of both modules under a driver. Results, memory, failures and their order must be
the same. A kernel's name says how many checks the versioned one may execute on valid input:

  fast_    next to none, even if the arrays are only just long enough
  coarse_  next to none, if the arrays are long: a search makes those of its first iterations
  kept_    a near miss: they still run
"""
import re
import subprocess
import sys
from pathlib import Path

FEW = 3
clang, driver, plain, versioned, *link = sys.argv[1:]


def count_checks(function):
    """Puts a call before each branch that can go to a failure."""
    blocks = dict(re.findall(r'^("[^"]+"|[\w.$-]+):(.*?)(?=^$|^})', function, re.M | re.S))

    def fails(label, depth=0):
        body = blocks[label]
        if not depth and body.split("\n")[1].startswith("  unreachable"):
            return False  # The default of a switch that covers every value.
        if re.search(r"^  unreachable|@report\(|@__ubsan_handle", body, re.M):
            return True
        onward = re.search(r'(?:br|to) label %("[^"]+"|[\w.$-]+)', body)
        return bool(onward) and depth < 3 and "report" not in blocks[onward[1]] and fails(
            onward[1], depth + 1)

    def mark(branch):
        targets = re.findall(r'label %("[^"]+"|[\w.$-]+)', branch[0])
        return "  call void @count_check()\n" * any(map(fails, targets)) + branch[0]

    return re.sub(r"^  (br i1 .*|switch [^]]*)", mark, function, flags=re.M)


def run(path):
    text = Path(path).read_text()
    names = re.findall(r"^define .*@((?:fast|coarse|kept)_\w+)\(", text, re.M)
    text = re.sub(r"^define .*?^}", lambda found: count_checks(found[0]), text, flags=re.M | re.S)
    Path(f"{path}.counted.ll").write_text(text + "declare void @count_check()\n")
    subprocess.run([clang, "-w", "-DKERNELS=" + " ".join(f"X({name})" for name in names),
                    "-I", Path(__file__).parent, driver, f"{path}.counted.ll", *link,
                    "-o", f"{path}.exe"], check=True)
    output = subprocess.run([f"{path}.exe"], check=True, stdout=subprocess.PIPE, text=True).stdout
    return {name: (digest, *map(int, rest))
            for name, digest, *rest in map(str.split, output.splitlines())}


def complaint(name, before, after):
    digest, valid, tight, ample = after
    if digest != before[0]:
        return "behaves differently"
    if not valid:
        return "has no valid input"
    if name.startswith("kept_"):
        return None if ample > FEW else "lost its checks"
    is_fast = name.startswith("fast_")
    executed, most = (max(tight, ample), FEW) if is_fast else (ample, max(FEW * 3, before[3] // 100))
    return f"executes {tight} and {ample} checks of {before[3]}" if executed > most else None


expected, actual = run(plain), run(versioned)
assert expected and expected.keys() == actual.keys()
assert 2 * sum(row[3] > FEW for row in expected.values()) > len(expected), "few checks at the start"
complaints = [f"{name} {text}" for name in expected
              if (text := complaint(name, expected[name], actual[name]))]
sys.exit("\n".join(complaints) or None)
