# Reads IR. A function keeps a failure path exactly if its name starts with near_, where a check can
# fail, or with unproved_, where none can but the prover does not see it.
/^define/ { match($0, /@[A-Za-z0-9_]+/); name = substr($0, RSTART + 1, RLENGTH - 1); fails = 0 }
/^  unreachable/ { fails = 1 }
/^}/ {
  functions++
  if (fails != (name ~ /^(near|unproved)_/)) { print name (fails ? " keeps" : " lost") " its checks"; wrong = 1 }
}
END { exit wrong || !functions }
