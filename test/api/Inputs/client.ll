declare void @declared()

define i64 @other(i64 %foreign) {
entry:
  %elsewhere = add i64 %foreign, 1
  ret i64 %elsewhere
}

define void @grid(i64 noundef %i, i64 noundef %j, i64 noundef %rows, i64 noundef %columns,
                  i8 noundef %byte, float noundef %real, i80 %wide, i128 %huge) {
entry:
  %low = and i8 %byte, 15
  %size = call float @llvm.fabs.f32(float %real)
  %in.rows = icmp ult i64 %i, %rows
  br i1 %in.rows, label %row, label %out
row:
  %in.columns = icmp ult i64 %j, %columns
  br i1 %in.columns, label %cell, label %out
cell:
  %inside = add i64 %i, 1
  %large = icmp ugt i8 %low, 20
  br i1 %large, label %dead, label %out
dead:
  %never = add i8 %low, 1
  br label %out
island:
  %unreached = add i64 %i, 2
  br label %out
out:
  %merged = phi i8 [ 0, %entry ], [ 0, %row ], [ 0, %cell ], [ 0, %dead ], [ 0, %island ]
  %last = add i64 %i, 3
  ret void
}
