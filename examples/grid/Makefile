# make [OPTIONS=no-version,budget=100]
PLUGIN := $(shell pkg-config --variable=plugin symrange)
CC = $(shell pkg-config --variable=llvm_bindir symrange)/clang
CFLAGS = -O2 -fplugin=$(PLUGIN) -fpass-plugin=$(PLUGIN) -mllvm -symrange-options=$(OPTIONS)

grid: main.o element.o
main.o element.o: element.h $(PLUGIN)

grid:
	$(CC) $(LDFLAGS) $^ -o $@
