"""The faults. Each replaces some text in one file of lib, and has a program that it miscompiles.

A program is a function and its arguments. A failed check ends it with status 99; else the status
is the low byte of the result.
"""
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    name: str
    file: str
    right: str
    wrong: str
    passes: str
    arguments: tuple[int, int]
    body: str  # Of i32 @f(i32 %a, i32 %b), which has a block %bad.


def loop(test: str, step: int = 1) -> str:
    """for (i = 0; i < a; i++) { check(test); emit(i); }, in which %x is i * step."""
    return f"""
      %n = zext i32 %a to i64
      %len = zext i32 %b to i64
      %none = icmp eq i64 %n, 0
      br i1 %none, label %done, label %head
    head:
      %i = phi i64 [0, %entry], [%next, %latch]
      %x = mul i64 %i, {step}
      %ok = {test}
      br i1 %ok, label %latch, label %bad
    latch:
      store volatile i64 %x, ptr @sink
      %next = add nuw i64 %i, 1
      %more = icmp ne i64 %next, %n
      br i1 %more, label %head, label %done
    done:
      ret i32 0"""


def search(step: int) -> str:
    """A loop with three checks that may end at any byte of a buffer, and so has stretches."""
    return "%rows = load i64, ptr @rows\n%columns = load i64, ptr @columns" + loop(
        INSIDE, step).replace("[%next, %latch]", "[%next, %step]").replace(
        "store volatile i64 %x, ptr @sink", """
          %is_row = icmp ult i64 %x, %rows
          br i1 %is_row, label %row, label %bad
        row:
          %is_column = icmp ult i64 %x, %columns
          br i1 %is_column, label %cell, label %bad
        cell:
          %address = getelementptr i8, ptr @buffer, i64 %x
          %byte = load i8, ptr %address
          %found = icmp eq i8 %byte, 1
          br i1 %found, label %done, label %step
        step:""")


def behind(test: str, rest: str) -> str:
    """if (test) { rest }."""
    return f"""
      %given = {test}
      br i1 %given, label %then, label %done
    done:
      ret i32 0
    then:
      {rest}"""


def check(test: str) -> str:
    return f"""%ok = {test}
      br i1 %ok, label %done, label %bad"""


INSIDE = "icmp ult i64 %x, %len"

FAULTS = [
    Fault("prover: <= read as <", "analysis/prover/conditions.c",
          "sr_least_gap(test->op, truth)", "sr_least_gap(test->op, truth) || truth",
          "symrange", (5, 5),
          behind("icmp ule i32 %a, %b", check("icmp ne i32 %a, %b"))),
    Fault("prover: nsw read as nuw", "analysis/prover/terms.c",
          "? SR_NSW : SR_NUW |", "? SR_NSW : SR_NSW | SR_NUW |", "symrange", (5, -3),
          "%sum = add nsw i32 %a, %b\n" + behind("icmp ne i32 %b, 0",
                                                 check("icmp uge i32 %sum, %a"))),
    Fault("prover: back edges not examined", "analysis/prover/induction.c",
          "if (own->shown[half] ||", "if (half == ON_BACK_EDGES || own->shown[half] ||",
          "symrange", (-3, 2), """
            br label %head
          head:
            %i = phi i32 [%a, %entry], [%next, %latch]
            %ok = icmp uge i32 %i, %a
            br i1 %ok, label %latch, label %bad
          latch:
            %next = add i32 %i, 1
            %more = icmp ne i32 %i, %b
            br i1 %more, label %head, label %done
          done:
            ret i32 0"""),
    Fault("ranges: one sweep only", "analysis/ranges/ranges.c",
          "while (sweep(", "while (!sweeps && sweep(", "symrange", (200, 0),
          loop("icmp ult i64 %x, 100")),
    Fault("guard: a test left out", "transform/versioning/guard_tests.c",
          "if (is_among(&done->tests, tests->at[i])) continue;",
          "if (!i || is_among(&done->tests, tests->at[i])) continue;",
          "symrange-version", (100, 50), "br label %outer\nouter:\n"
          "%row = phi i32 [0, %entry], [%rows, %again]\n"
          + loop(INSIDE).replace("%entry", "%outer").replace("label %done", "label %again") + """
          again:
            %rows = add i32 %row, 1
            %repeat = icmp ult i32 %rows, 50
            br i1 %repeat, label %outer, label %done"""),
    Fault("guard: the stride ignored", "transform/versioning/guard_tests.c",
          "sr_write_quotient(out, room, limit.rate)", "sr_write_quotient(out, room, 1)",
          "symrange-version", (100, 150), search(2)),
    Fault("guard: one iteration too many", "transform/versioning/handover.c",
          "LLVMIntEQ, count, code->out.span", "LLVMIntUGT, count, code->out.span",
          "symrange-version", (100, 99), search(1)),
    Fault("edit: a sum for a difference", "transform/edit/edits.c",
          "[SR_SUB] = LLVMSub", "[SR_SUB] = LLVMAdd", "symrange", (7, 2),
          behind("icmp uge i32 %a, %b", """
            %pair = call {i32, i1} @llvm.usub.with.overflow.i32(i32 %a, i32 %b)
            %wraps = extractvalue {i32, i1} %pair, 1
            br i1 %wraps, label %bad, label %fits
          fits:
            %difference = extractvalue {i32, i1} %pair, 0
            ret i32 %difference""")),
    Fault("edit: the wrong operand kept", "transform/edit/edits.c",
          "return LLVMGetOperand(edit->target, edit->index);",
          "return LLVMGetOperand(edit->target, !edit->index);", "symrange", (2, 7),
          behind("icmp ule i32 %a, %b", """
            %least = call i32 @llvm.umin.i32(i32 %a, i32 %b)
            ret i32 %least""")),
    Fault("edit: a quotient for a remainder", "transform/edit/edits.c",
          "opcode == LLVMSDiv ? LLVMUDiv : LLVMURem", "LLVMUDiv", "symrange", (23, 0),
          behind("icmp sge i32 %a, 0", """
            %rest = srem i32 %a, 10
            ret i32 %rest""")),
    Fault("edit: the wrong case removed", "transform/edit/edits.c",
          "dead, edit->index)", "dead, edit->index - 1)", "symrange", (1, 0),
          behind("icmp ult i32 %a, 4", """
            switch i32 %a, label %done [i32 1, label %bad i32 9, label %nine]
          nine:
            ret i32 9""")),
]
