; A cycle with two entries is no loop, so only symbolic bounds can carry a fact round it.
; RUN: %opt -passes=symrange -S %s | FileCheck %s

; The tested bound comes round the cycle.
; CHECK-LABEL: @tested(
; CHECK-NOT: call void @llvm.trap
define void @tested(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp ne i32 %n, 0
  br i1 %enough, label %enter, label %out
enter:
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ 0, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ 0, %enter ], [ %i, %left ]
  %safe = icmp ult i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %next = add i32 %j, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

; It is off by one.
; CHECK-LABEL: @tested_late(
; CHECK: call void @llvm.trap
define void @tested_late(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp ne i32 %n, 0
  br i1 %enough, label %enter, label %out
enter:
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ 0, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ 0, %enter ], [ %i, %left ]
  %safe = icmp ult i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %next = add i32 %j, 1
  %more = icmp ule i32 %next, %n
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

; The entry value is not below n.
; CHECK-LABEL: @maybe_empty(
; CHECK: call void @llvm.trap
define void @maybe_empty(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp ne i32 %n, 1
  br i1 %enough, label %enter, label %out
enter:
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ 0, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ 0, %enter ], [ %i, %left ]
  %safe = icmp ult i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %next = add i32 %j, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

; A signed test does not bound the unsigned reading.
; CHECK-LABEL: @other_reading(
; CHECK: call void @llvm.trap
define void @other_reading(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp ne i32 %n, 0
  br i1 %enough, label %enter, label %out
enter:
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ 0, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ 0, %enter ], [ %i, %left ]
  %safe = icmp ult i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %next = add i32 %j, -1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

; Signed throughout.
; CHECK-LABEL: @signed(
; CHECK-NOT: call void @llvm.trap
define void @signed(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp sgt i32 %n, 0
  br i1 %enough, label %enter, label %out
enter:
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ 0, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ 0, %enter ], [ %i, %left ]
  %safe = icmp slt i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %next = add i32 %j, 3
  %more = icmp slt i32 %next, %n
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

; Stepping guesses j < n, and != keeps it.
; CHECK-LABEL: @stepping(
; CHECK-NOT: call void @llvm.trap
define void @stepping(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp ne i32 %n, 0
  br i1 %enough, label %enter, label %out
enter:
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ 0, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ 0, %enter ], [ %i, %left ]
  %safe = icmp ult i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %next = add i32 %j, 1
  %more = icmp ne i32 %next, %n
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

; A stride of two can miss n.
; CHECK-LABEL: @overshoot(
; CHECK: call void @llvm.trap
define void @overshoot(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp ne i32 %n, 0
  br i1 %enough, label %enter, label %out
enter:
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ 0, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ 0, %enter ], [ %i, %left ]
  %safe = icmp ult i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %next = add i32 %j, 2
  %more = icmp ne i32 %next, %n
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

; A remainder is below its divisor.
; CHECK-LABEL: @remainder(
; CHECK-NOT: call void @llvm.trap
define void @remainder(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp ne i32 %n, 0
  br i1 %enough, label %enter, label %out
enter:
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ 0, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ 0, %enter ], [ %i, %left ]
  %safe = icmp ult i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %k = load volatile i32, ptr %p
  %next = urem i32 %k, %n
  %more = icmp ne i32 %next, 7
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

; Counting down from n - 1 keeps the bound, as the subtraction cannot wrap.
; CHECK-LABEL: @down(
; CHECK-NOT: call void @llvm.trap
define void @down(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp ne i32 %n, 0
  br i1 %enough, label %enter, label %out
enter:
  %last = add i32 %n, -1
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ %last, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ %last, %enter ], [ %i, %left ]
  %safe = icmp ult i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %next = add i32 %j, -1
  %more = icmp ne i32 %j, 0
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

; Here it can.
; CHECK-LABEL: @wraps(
; CHECK: call void @llvm.trap
define void @wraps(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp ne i32 %n, 0
  br i1 %enough, label %enter, label %out
enter:
  %last = add i32 %n, -1
  %side = load volatile i1, ptr %p
  br i1 %side, label %left, label %right
left:
  %i = phi i32 [ %last, %enter ], [ %next, %step ]
  br label %right
right:
  %j = phi i32 [ %last, %enter ], [ %i, %left ]
  %safe = icmp ult i32 %j, %n
  br i1 %safe, label %step, label %trap
step:
  %next = add i32 %j, -2
  %more = icmp ne i32 %j, 0
  br i1 %more, label %left, label %out
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}
