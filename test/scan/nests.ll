; A nest is scanned only if the checked iteration before a stretch must have read its whole window.
; RUN: %opt -S -passes=symrange-version %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"
declare void @llvm.trap()
declare void @__ubsan_handle_add_overflow()

; A sum over a sliding window.
; CHECK-LABEL: @plain(
; CHECK: {{^}}outer.first:
define i32 @plain(ptr %a, ptr %b, i64 noundef %n, i64 noundef %k, i64 noundef %from) {
entry:
  br label %outer
outer:
  %i = phi i64 [ 0, %entry ], [ %i.next, %outer.latch ]
  %all = phi i32 [ 0, %entry ], [ %all.next, %outer.latch ]
  br label %inner
inner:
  %j = phi i64 [ 0, %outer ], [ %j.next, %inner.latch ]
  %t = phi i32 [ 0, %outer ], [ %t.next, %inner.latch ]
  %at = add i64 %i, %j
  %p = getelementptr i32, ptr %a, i64 %at
  %x = load i32, ptr %p
  %sum = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t, i32 %x)
  %over = extractvalue { i32, i1 } %sum, 1
  br i1 %over, label %fail, label %inner.latch
inner.latch:
  %t.next = extractvalue { i32, i1 } %sum, 0
  %j.next = add i64 %j, 1
  %more = icmp ult i64 %j.next, %k
  br i1 %more, label %inner, label %outer.latch
outer.latch:
  %all.next = xor i32 %all, %t.next
  %i.next = add nuw i64 %i, 1
  %again = icmp ult i64 %i.next, %n
  br i1 %again, label %outer, label %done
done:
  ret i32 %all.next
fail:
  call void @llvm.trap()
  unreachable
}

; A load of the outer loop moves with that loop alone.
; CHECK-LABEL: @row_load(
; CHECK: {{^}}outer.first:
define i32 @row_load(ptr %a, ptr %b, i64 noundef %n, i64 noundef %k, i64 noundef %from) {
entry:
  br label %outer
outer:
  %i = phi i64 [ 0, %entry ], [ %i.next, %outer.latch ]
  %all = phi i32 [ 0, %entry ], [ %all.next, %outer.latch ]
  br label %inner
inner:
  %j = phi i64 [ 0, %outer ], [ %j.next, %inner.latch ]
  %t = phi i32 [ 0, %outer ], [ %t.next, %inner.latch ]
  %at = add i64 %i, %j
  %p = getelementptr i32, ptr %a, i64 %at
  %x = load i32, ptr %p
  %sum = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t, i32 %x)
  %over = extractvalue { i32, i1 } %sum, 1
  br i1 %over, label %fail, label %inner.latch
inner.latch:
  %t.next = extractvalue { i32, i1 } %sum, 0
  %j.next = add i64 %j, 1
  %more = icmp ult i64 %j.next, %k
  br i1 %more, label %inner, label %after
after:
  %q = getelementptr i32, ptr %b, i64 %i
  %y = load i32, ptr %q
  %end = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t.next, i32 %y)
  %end.over = extractvalue { i32, i1 } %end, 1
  br i1 %end.over, label %fail, label %outer.latch
outer.latch:
  %all.next = xor i32 %all, %t.next
  %i.next = add nuw i64 %i, 1
  %again = icmp ult i64 %i.next, %n
  br i1 %again, label %outer, label %done
done:
  ret i32 %all.next
fail:
  call void @llvm.trap()
  unreachable
}

; This one reads only the window's last place, so the rest of that window may not exist.
; CHECK-LABEL: @last_load(
; CHECK-NOT: {{^}}outer.first:
define i32 @last_load(ptr %a, ptr %b, i64 noundef %n, i64 noundef %k, i64 noundef %from) {
entry:
  br label %outer
outer:
  %i = phi i64 [ 0, %entry ], [ %i.next, %outer.latch ]
  %all = phi i32 [ 0, %entry ], [ %all.next, %outer.latch ]
  br label %inner
inner:
  %j = phi i64 [ 0, %outer ], [ %j.next, %inner.latch ]
  %t = phi i32 [ 0, %outer ], [ %t.next, %inner.latch ]
  %at = add i64 %i, %j
  %p = getelementptr i32, ptr %a, i64 %at
  %x = load i32, ptr %p
  %sum = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t, i32 %x)
  %over = extractvalue { i32, i1 } %sum, 1
  br i1 %over, label %fail, label %inner.latch
inner.latch:
  %t.next = extractvalue { i32, i1 } %sum, 0
  %j.next = add i64 %j, 1
  %more = icmp ult i64 %j.next, %k
  br i1 %more, label %inner, label %after
after:
  %q = getelementptr i32, ptr %b, i64 %at
  %y = load i32, ptr %q
  %end = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t.next, i32 %y)
  %end.over = extractvalue { i32, i1 } %end, 1
  br i1 %end.over, label %fail, label %outer.latch
outer.latch:
  %all.next = xor i32 %all, %t.next
  %i.next = add nuw i64 %i, 1
  %again = icmp ult i64 %i.next, %n
  br i1 %again, label %outer, label %done
done:
  ret i32 %all.next
fail:
  call void @llvm.trap()
  unreachable
}

; An equality is met after the same trips, whatever wraps.
; CHECK-LABEL: @window_ne(
; CHECK: {{^}}outer.first:
define i32 @window_ne(ptr %a, ptr %b, i64 noundef %n, i64 noundef %k, i64 noundef %from) {
entry:
  br label %outer
outer:
  %i = phi i64 [ 0, %entry ], [ %i.next, %outer.latch ]
  %all = phi i32 [ 0, %entry ], [ %all.next, %outer.latch ]
  %e = add i64 %i, %k
  br label %inner
inner:
  %j = phi i64 [ %i, %outer ], [ %j.next, %inner.latch ]
  %t = phi i32 [ 0, %outer ], [ %t.next, %inner.latch ]
  %at = add i64 %j, 0
  %p = getelementptr i32, ptr %a, i64 %at
  %x = load i32, ptr %p
  %sum = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t, i32 %x)
  %over = extractvalue { i32, i1 } %sum, 1
  br i1 %over, label %fail, label %inner.latch
inner.latch:
  %t.next = extractvalue { i32, i1 } %sum, 0
  %j.next = add i64 %j, 1
  %more = icmp ne i64 %j.next, %e
  br i1 %more, label %inner, label %outer.latch
outer.latch:
  %all.next = xor i32 %all, %t.next
  %i.next = add nuw i64 %i, 1
  %again = icmp ult i64 %i.next, %n
  br i1 %again, label %outer, label %done
done:
  ret i32 %all.next
fail:
  call void @llvm.trap()
  unreachable
}

; An order is not: a side may have wrapped in the checked iteration, and ended it early.
; CHECK-LABEL: @meet(
; CHECK-NOT: {{^}}outer.first:
define i32 @meet(ptr %a, ptr %b, i64 noundef %n, i64 noundef %k, i64 noundef %from) {
entry:
  br label %outer
outer:
  %i = phi i64 [ %from, %entry ], [ %i.next, %outer.latch ]
  %all = phi i32 [ 0, %entry ], [ %all.next, %outer.latch ]
  br label %inner
inner:
  %j = phi i64 [ 0, %outer ], [ %j.next, %inner.latch ]
  %t = phi i32 [ 0, %outer ], [ %t.next, %inner.latch ]
  %at = add i64 %i, %j
  %p = getelementptr i32, ptr %a, i64 %at
  %x = load i32, ptr %p
  %sum = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t, i32 %x)
  %over = extractvalue { i32, i1 } %sum, 1
  br i1 %over, label %fail, label %inner.latch
inner.latch:
  %t.next = extractvalue { i32, i1 } %sum, 0
  %j.next = add i64 %j, 1
  %lo = add i64 %i, %j.next
  %top = add i64 %i, 20
  %hi = sub i64 %top, %j.next
  %more = icmp ult i64 %lo, %hi
  br i1 %more, label %inner, label %outer.latch
outer.latch:
  %all.next = xor i32 %all, %t.next
  %i.next = add i64 %i, -1
  %again = icmp ugt i64 %i.next, %n
  br i1 %again, label %outer, label %done
done:
  ret i32 %all.next
fail:
  call void @llvm.trap()
  unreachable
}

; A failure that is reported leaves the trips as they are.
; CHECK-LABEL: @goes_on(
; CHECK: {{^}}outer.first:
define i32 @goes_on(ptr %a, ptr %b, i64 noundef %n, i64 noundef %k, i64 noundef %from) {
entry:
  br label %outer
outer:
  %i = phi i64 [ 0, %entry ], [ %i.next, %outer.latch ]
  %all = phi i32 [ 0, %entry ], [ %all.next, %outer.latch ]
  br label %inner
inner:
  %j = phi i64 [ 0, %outer ], [ %j.next, %inner.latch ]
  %t = phi i32 [ 0, %outer ], [ %t.next, %inner.latch ]
  %at = add i64 %i, %j
  %p = getelementptr i32, ptr %a, i64 %at
  %x = load i32, ptr %p
  %sum = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t, i32 %x)
  %t.next = extractvalue { i32, i1 } %sum, 0
  %over = extractvalue { i32, i1 } %sum, 1
  br i1 %over, label %report, label %inner.latch
inner.latch:
  %j.next = add i64 %j, 1
  %more = icmp ult i64 %j.next, %k
  br i1 %more, label %inner, label %outer.latch
outer.latch:
  %all.next = xor i32 %all, %t.next
  %i.next = add nuw i64 %i, 1
  %again = icmp ult i64 %i.next, %n
  br i1 %again, label %outer, label %done
done:
  ret i32 %all.next
report:
  call void @__ubsan_handle_add_overflow()
  br label %inner.latch
}

; Unless it ends the inner loop.
; CHECK-LABEL: @breaks(
; CHECK-NOT: {{^}}outer.first:
define i32 @breaks(ptr %a, ptr %b, i64 noundef %n, i64 noundef %k, i64 noundef %from) {
entry:
  br label %outer
outer:
  %i = phi i64 [ 0, %entry ], [ %i.next, %outer.latch ]
  %all = phi i32 [ 0, %entry ], [ %all.next, %outer.latch ]
  br label %inner
inner:
  %j = phi i64 [ 0, %outer ], [ %j.next, %inner.latch ]
  %t = phi i32 [ 0, %outer ], [ %t.next, %inner.latch ]
  %at = add i64 %i, %j
  %p = getelementptr i32, ptr %a, i64 %at
  %x = load i32, ptr %p
  %sum = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t, i32 %x)
  %t.next = extractvalue { i32, i1 } %sum, 0
  %over = extractvalue { i32, i1 } %sum, 1
  br i1 %over, label %report, label %inner.latch
inner.latch:
  %j.next = add i64 %j, 1
  %more = icmp ult i64 %j.next, %k
  br i1 %more, label %inner, label %outer.latch
outer.latch:
  %all.next = xor i32 %all, %t.next
  %i.next = add nuw i64 %i, 1
  %again = icmp ult i64 %i.next, %n
  br i1 %again, label %outer, label %done
done:
  ret i32 %all.next
report:
  call void @__ubsan_handle_add_overflow()
  br label %outer.latch
}
