"""The sets of checks that `--checks` chooses from."""
from dataclasses import dataclass

SANITIZERS = ("array-bounds", "local-bounds", "signed-integer-overflow", "shift-exponent",
              "integer-divide-by-zero")
TRAP = ("-fsanitize-trap=all",)
# For checks on defined behaviour, which correct programs fail on purpose.
RECOVER = ("-fsanitize-recover=all", "-fsanitize-minimal-runtime")


@dataclass(frozen=True)
class Kind:
    languages: tuple[str, ...]
    sanitizers: tuple[str, ...] = ()  # Of C.
    lenient: tuple[str, ...] = ()  # The parts of those that are left out.
    on_failure: tuple[str, ...] = TRAP
    library: str = "libc++"  # Of C++.


KINDS = {
    "hardened": Kind(("c", "c++", "rust"), SANITIZERS),
    # Ordinary programs trip these three, which guard no memory access.
    "undefined": Kind(("c",), ("undefined",), ("function", "shift-base", "nonnull-attribute")),
    "object-size": Kind(("c",), ("object-size",)),
    "float-cast-overflow": Kind(("c",), ("float-cast-overflow",)),
    "unsigned-integer-overflow": Kind(("c",), ("unsigned-integer-overflow",), on_failure=RECOVER),
    "implicit-conversion": Kind(("c",), ("implicit-conversion",), on_failure=RECOVER),
    "libstdc++": Kind(("c++",), library="libstdc++"),
}
