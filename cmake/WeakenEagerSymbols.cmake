# cmake -DTOOLS=<LLVM's bin> -DINPUT=<archive> -DOUTPUT=<archive> -P WeakenEagerSymbols.cmake
#
# The dynamic loader binds a call when it is first made, but data, vtables and addresses at once. If
# a host of another version lacked one of those, loading would fail before the plugin could say why.
# So those references to LLVM become weak. Calls stay strong, and so does LLVM's own ABI check.
execute_process(COMMAND "${TOOLS}/llvm-objdump" --reloc "${INPUT}" OUTPUT_VARIABLE listing
                COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "R_[A-Z0-9_]+ +(_Z[A-Z]*4llvm|LLVM)[A-Za-z0-9_]*" symbols "${listing}")
list(FILTER symbols EXCLUDE REGEX "^[A-Z0-9_]*(PLT|CALL|JUMP)[A-Z0-9_]* |ABIBreakingChecks")
list(TRANSFORM symbols REPLACE "^.* " "--weaken-symbol=")
list(REMOVE_DUPLICATES symbols)
execute_process(COMMAND "${TOOLS}/llvm-objcopy" ${symbols} "${INPUT}" "${OUTPUT}"
                COMMAND_ERROR_IS_FATAL ANY)
