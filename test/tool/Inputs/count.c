void use(int value);

void count(void) {
  for (int i = 0; i < LIMIT; i++) use(i);
}

int other(int x) { return x; }
