# The compiler is fixed, as in many old projects.
CC = gcc
CFLAGS = -O2 -Wall -Werror -DGREETING=\"sum\"

app: main.o codec.o
	$(CC) $(CFLAGS) $^ -o $@
