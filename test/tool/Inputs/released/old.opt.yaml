--- !Passed
Pass:            symrange
Name:            CheckRemoved
DebugLoc:        { File: old.cpp, Line: 30, Column: 14 }
Function:        _ZN4grid7compactEPim
Args:
  - String:          check removed
  - String:          ': '
  - Proved:          'kept < n'
  - String:          ' follows from '
  - Facts:           'i < n, invariant iteration@28 <= i, invariant kept <= iteration@28'
  - Method:          induction
  - LoopDepth:       '1'
  - Directory:       .
...
--- !Missed
Pass:            symrange
Name:            LoopNotVersioned
DebugLoc:        { File: old.cpp, Line: 8, Column: 3 }
Function:        _ZN4grid6gatherEPKimPKmm
Args:
  - String:          'loop not versioned: '
  - Cause:           no test before the loop would settle its checks
  - String:          '; no useful bound on '
  - Value:           'index[i]'
  - LoopDepth:       '1'
  - Directory:       .
...
--- !Passed
Pass:            symrange
Name:            LoopVersioned
DebugLoc:        { File: old.cpp, Line: 18, Column: 3 }
Function:        _ZN4grid3sumEPKimmm
Args:
  - String:          'loop versioned: the fast copy runs if '
  - Guard:           '(columns == 0 || rows*columns + columns - 1 < len + columns) && |len| < 2^56 && |columns| < 2^30 && |rows| < 2^30 && |columns - 1| < 2^56'
  - LoopDepth:       '1'
  - Directory:       .
...
--- !Passed
Pass:            symrange
Name:            CheckMoved
DebugLoc:        { File: old.cpp, Line: 20, Column: 27 }
Function:        _ZN4grid3sumEPKimmm
Args:
  - String:          'check moved before the loop: '
  - Guard:           '(columns == 0 || rows*columns + columns - 1 < len + columns) && |len| < 2^56 && |columns| < 2^30 && |rows| < 2^30 && |columns - 1| < 2^56'
  - LoopDepth:       '1'
  - Directory:       .
...
--- !Missed
Pass:            symrange
Name:            CheckKept
DebugLoc:        { File: old.cpp, Line: 9, Column: 9 }
Function:        _ZN4grid6gatherEPKimPKmm
Args:
  - String:          'check kept: needs '
  - Needs:           'index[i] != 0'
  - String:          '; '
  - Cause:           'depends on loaded data (index[i])'
  - CauseKind:       data
  - Failure:         __cxa_throw
  - Copies:          '1'
  - LoopDepth:       '1'
  - Directory:       .
...
--- !Missed
Pass:            symrange
Name:            CheckKept
DebugLoc:        { File: old.cpp, Line: 10, Column: 18 }
Function:        _ZN4grid6gatherEPKimPKmm
Args:
  - String:          'check kept: needs '
  - Needs:           'index[i] < len'
  - String:          '; known '
  - Known:           'index[i] != 0'
  - String:          '; '
  - Cause:           'depends on loaded data (index[i])'
  - CauseKind:       data
  - Failure:         _Z18panic_bounds_checkv
  - Copies:          '1'
  - LoopDepth:       '1'
  - Directory:       .
...
--- !Missed
Pass:            symrange
Name:            CheckInSlowCopy
DebugLoc:        { File: old.cpp, Line: 20, Column: 27 }
Function:        _ZN4grid3sumEPKimmm
Args:
  - String:          'check kept in the slow copy, for when the guard fails: needs '
  - Needs:           'columns - 1 < %66 + max(len, %67)'
  - String:          '; known '
  - Known:           '((columns - 1) | len) >= 72057594037927936 || (rows | columns) >= 1073741824 || columns != 0 && len + columns <= rows*columns + columns - 1, columns != 0'
  - String:          '; '
  - Cause:           'depends on what the caller passes (columns, len)'
  - CauseKind:       argument
  - Failure:         _Z18panic_bounds_checkv
  - Copies:          '1'
  - LoopDepth:       '1'
  - Directory:       .
...
