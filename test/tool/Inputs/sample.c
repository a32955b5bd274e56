#define NEED(c) do { if (!(c)) __builtin_trap(); } while (0)
struct table { int *data; unsigned long len; };
void touch(void);

int reloaded(struct table *t, unsigned long i) {
	if (i >= t->len) return 0;
	touch();
	NEED(i < t->len); /* café "\" </script><img src=x onerror="document.title='markup'"> */
	return t->data[i];
}

int gather(const int *a, unsigned long len, const unsigned long *index, unsigned long n) {
	int sum = 0;
	for (unsigned long i = 0; i < n; i++) {
		NEED(index[i] < len);
		sum += a[index[i]];
	}
	return sum;
}

unsigned long compact(int *a, unsigned long n) {
	unsigned long kept = 0;
	for (unsigned long i = 0; i < n; i++) {
		if (!a[i]) continue;
		NEED(kept < n);
		a[kept++] = a[i];
	}
	return kept;
}
