// All-pairs CFL reachability on SuiteSparse:GraphBLAS: the native baseline.
//
// Follows Muravev's matrix algorithm (arXiv:2401.11029): semi-naive rounds, a transposed copy of
// each left operand, lazy sums, and one hypersparse block matrix per indexed symbol.
//
//   cc -O2 graphblas-cfpq.c -lgraphblas -o graphblas-cfpq
//   graphblas-cfpq GRAMMAR.cnf GRAPH
//
// GRAMMAR.cnf holds rules "A B C", "A B" and "A" (empty), then "Count:" and the start symbol.
// GRAPH holds "from to label [index]" with integer vertices. A name ending in _i is indexed.
// Prints one JSON object. OMP_NUM_THREADS sets the threads.
#include <GraphBLAS.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_SYMBOLS = 256, MAX_RULES = 1024, MAX_PARTS = 32, PART_RATIO = 10 };

// An indexed symbol is WIDE (n x kn) or TALL (kn x n); for a plain one both are the n x n matrix.
typedef enum { WIDE, TALL } Shape;

// A sum kept as a few parts of falling size, so that adding a small matrix stays cheap.
typedef struct { GrB_Matrix part[MAX_PARTS]; int parts; bool used; } Sum;
typedef struct { GrB_Index *row, *col, size, capacity; } Tuples;
typedef struct {
  char name[64];
  bool indexed;
  Sum rows[2], columns[2];
  GrB_Matrix delta[2], next[2];
  Tuples edges;
} Symbol;
typedef struct { Symbol *head, *left, *right; Shape head_shape, left_shape, right_shape; } Rule;

static Symbol symbols[MAX_SYMBOLS];
static Rule rules[MAX_RULES];
static int symbol_count, rule_count;
static GrB_Index n, k = 1;

static void fail(const char *what, const char *detail) {
  fprintf(stderr, "graphblas-cfpq: %s: %s\n", what, detail);
  exit(1);
}
#define OK(call) do { if ((call) != GrB_SUCCESS) fail("GraphBLAS call failed", #call); } while (0)

static double now_ms(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

static Symbol *find(const char *name) {
  for (int i = 0; i < symbol_count; i++)
    if (!strcmp(symbols[i].name, name)) return &symbols[i];
  return NULL;
}

static Symbol *intern(const char *name) {
  Symbol *s = find(name);
  if (s) return s;
  if (symbol_count == MAX_SYMBOLS) fail("too many symbols", name);
  s = &symbols[symbol_count++];
  size_t length = strlen(strcpy(s->name, name));
  s->indexed = length > 2 && !strcmp(name + length - 2, "_i");
  s->rows[WIDE].used = true;
  return s;
}

static void push(Tuples *t, GrB_Index row, GrB_Index col) {
  if (t->size == t->capacity) {
    t->capacity = 2 * t->capacity + 1024;
    t->row = realloc(t->row, t->capacity * sizeof *t->row);
    t->col = realloc(t->col, t->capacity * sizeof *t->col);
  }
  t->row[t->size] = row;
  t->col[t->size++] = col;
}

static GrB_Index size(GrB_Matrix m) { GrB_Index v; OK(GrB_Matrix_nvals(&v, m)); return v; }

static GrB_Matrix empty(const Symbol *s, Shape shape, bool transposed) {
  GrB_Index rows = s->indexed && shape == TALL ? k * n : n;
  GrB_Index cols = s->indexed && shape == WIDE ? k * n : n;
  GrB_Matrix m;
  OK(GrB_Matrix_new(&m, GrB_BOOL, transposed ? cols : rows, transposed ? rows : cols));
  return m;
}

static GrB_Matrix build(const Symbol *s, Shape shape, const Tuples *t) {
  GrB_Matrix m = empty(s, shape, false);
  GrB_Scalar yes;
  OK(GrB_Scalar_new(&yes, GrB_BOOL));
  OK(GrB_Scalar_setElement_BOOL(yes, true));
  if (t->size) OK(GxB_Matrix_build_Scalar(m, t->row, t->col, yes, t->size));
  GrB_Scalar_free(&yes);
  return m;
}

static GrB_Matrix reshape(const Symbol *s, GrB_Matrix m, Shape to) {
  Tuples t = {.size = size(m)};
  t.row = malloc((t.size + 1) * sizeof *t.row);
  t.col = malloc((t.size + 1) * sizeof *t.col);
  OK(GrB_Matrix_extractTuples_BOOL(t.row, t.col, NULL, &t.size, m));
  GrB_Index *from = to == TALL ? t.col : t.row, *into = to == TALL ? t.row : t.col;
  for (GrB_Index i = 0; i < t.size; i++) {
    into[i] += from[i] / n * n;
    from[i] %= n;
  }
  GrB_Matrix result = build(s, to, &t);
  free(t.row);
  free(t.col);
  return result;
}

static GrB_Matrix transpose(const Symbol *s, Shape shape, GrB_Matrix m) {
  GrB_Matrix t = empty(s, shape, true);
  OK(GrB_transpose(t, NULL, NULL, m, NULL));
  return t;
}

// into |= m, consuming m.
static void absorb(GrB_Matrix *into, GrB_Matrix m) {
  if (size(*into) == 0) { GrB_Matrix_free(into); *into = m; return; }
  if (size(m)) OK(GrB_Matrix_eWiseAdd_BinaryOp(*into, NULL, NULL, GxB_PAIR_BOOL, *into, m, NULL));
  GrB_Matrix_free(&m);
}

static void add_part(Sum *sum, GrB_Matrix m) {
  while (sum->parts && size(sum->part[sum->parts - 1]) <= PART_RATIO * size(m))
    absorb(&m, sum->part[--sum->parts]);
  sum->part[sum->parts++] = m;
}

static GrB_Matrix copy(GrB_Matrix m) { GrB_Matrix c; OK(GrB_Matrix_dup(&c, m)); return c; }

static GrB_Matrix multiply(const Rule *r, GrB_Matrix a, GrB_Matrix b, bool transposed) {
  GrB_Matrix c = empty(r->head, r->head_shape, transposed);
  OK(GrB_mxm(c, NULL, NULL, GxB_ANY_PAIR_BOOL, a, b, NULL));
  return c;
}

// next |= (known left) x (new right), driven by whichever side is smaller.
static void extend_by_right(const Rule *r) {
  GrB_Matrix delta = r->right->delta[r->right_shape], *next = &r->head->next[r->head_shape];
  if (!size(delta)) return;
  const Sum *rows = &r->left->rows[r->left_shape], *columns = &r->left->columns[r->left_shape];
  GrB_Matrix flipped = NULL;
  for (int i = 0; i < rows->parts; i++) {
    if (size(rows->part[i]) <= 4 * size(delta)) {
      absorb(next, multiply(r, rows->part[i], delta, false));
      continue;
    }
    if (!flipped) flipped = transpose(r->right, r->right_shape, delta);
    GrB_Matrix product = multiply(r, flipped, columns->part[i], true);
    GrB_Matrix upright = empty(r->head, r->head_shape, false);
    OK(GrB_transpose(upright, NULL, NULL, product, NULL));
    GrB_Matrix_free(&product);
    absorb(next, upright);
  }
  GrB_Matrix_free(&flipped);
}

// next |= (new left) x (known right).
static void extend_by_left(const Rule *r) {
  GrB_Matrix delta = r->left->delta[r->left_shape], *next = &r->head->next[r->head_shape];
  if (!size(delta)) return;
  if (!r->right) { absorb(next, copy(delta)); return; }
  const Sum *right = &r->right->rows[r->right_shape];
  for (int i = 0; i < right->parts; i++) absorb(next, multiply(r, delta, right->part[i], false));
}

// delta = next \ known. Returns its size.
static GrB_Index take_delta(Symbol *s) {
  if (size(s->next[TALL])) {
    absorb(&s->next[WIDE], reshape(s, s->next[TALL], WIDE));
    OK(GrB_Matrix_clear(s->next[TALL]));
  }
  GrB_Matrix fresh = s->next[WIDE];
  s->next[WIDE] = empty(s, WIDE, false);
  for (int i = 0; i < s->rows[WIDE].parts && size(fresh); i++)
    OK(GrB_Matrix_apply(fresh, s->rows[WIDE].part[i], NULL, GrB_IDENTITY_BOOL, fresh, GrB_DESC_RSC));
  GrB_Matrix_free(&s->delta[WIDE]);
  GrB_Matrix_free(&s->delta[TALL]);
  s->delta[WIDE] = fresh;
  if (s->rows[TALL].used) s->delta[TALL] = reshape(s, fresh, TALL);
  return size(fresh);
}

static void remember_delta(Symbol *s) {
  if (!size(s->delta[WIDE])) return;
  for (Shape shape = WIDE; shape <= TALL; shape++) {
    if (s->rows[shape].used) add_part(&s->rows[shape], copy(s->delta[shape]));
    if (s->columns[shape].used) add_part(&s->columns[shape], transpose(s, shape, s->delta[shape]));
  }
}

static void add_rule(Symbol *head, Symbol *left, Symbol *right) {
  if (rule_count == MAX_RULES) fail("too many rules", head->name);
  Rule *r = &rules[rule_count++];
  *r = (Rule){head, left, right, WIDE, WIDE, WIDE};
  int indexed = head->indexed + (left && left->indexed) + (right && right->indexed);
  if (indexed != 0 && indexed != 2) fail("a rule must have no or two indexed symbols", head->name);
  if (!right) return;
  if (left->indexed && right->indexed) r->right_shape = TALL;
  if (left->indexed && head->indexed) r->left_shape = r->head_shape = TALL;
  left->rows[r->left_shape].used = left->columns[r->left_shape].used = true;
  right->rows[r->right_shape].used = true;
}

static FILE *open_file(const char *path) {
  FILE *f = fopen(path, "r");
  if (!f) fail("cannot open", path);
  return f;
}

static Symbol *read_grammar(const char *path) {
  FILE *f = open_file(path);
  char line[256], a[64], b[64], c[64];
  bool at_start_symbol = false;
  while (fgets(line, sizeof line, f)) {
    int fields = sscanf(line, "%63s %63s %63s", a, b, c);
    if (fields < 1) continue;
    if (at_start_symbol) { fclose(f); return intern(a); }
    at_start_symbol = !strcmp(a, "Count:");
    if (!at_start_symbol) add_rule(intern(a), fields > 1 ? intern(b) : NULL, fields > 2 ? intern(c) : NULL);
  }
  fail("no Count: section", path);
  return NULL;
}

// Reads the edges, and returns the diagonal over the vertices that occur in the file.
static Tuples read_graph(const char *path) {
  FILE *f = open_file(path);
  char line[256], label[64];
  Tuples diagonal = {0};
  for (int pass = 0; pass < 2; pass++, rewind(f)) {
    while (fgets(line, sizeof line, f)) {
      GrB_Index from, to, index = 0;
      if (sscanf(line, "%lu %lu %63s %lu", &from, &to, label, &index) < 3) continue;
      Symbol *s = find(label);
      if (pass == 0) {
        if (from >= n) n = from + 1;
        if (to >= n) n = to + 1;
        if (index >= k) k = index + 1;
        push(&diagonal, from, from);
        push(&diagonal, to, to);
      } else if (s) {
        push(&s->edges, from, s->indexed ? index * n + to : to);
      }
    }
  }
  fclose(f);
  return diagonal;
}

// The process's peak resident memory, or 0 where there is no /proc. getrusage would include the parent's.
static long peak_bytes(void) {
  FILE *status = fopen("/proc/self/status", "r");
  long kib = 0;
  for (char line[256]; status && fgets(line, sizeof line, status);) sscanf(line, "VmHWM: %ld", &kib);
  return 1024 * kib;
}

int main(int argc, char **argv) {
  if (argc != 3) fail("usage", "graphblas-cfpq GRAMMAR.cnf GRAPH");
  OK(GrB_init(GrB_NONBLOCKING));
  Symbol *start = read_grammar(argv[1]), *end = symbols + symbol_count;
  Tuples diagonal = read_graph(argv[2]);

  double began = now_ms();
  for (Symbol *s = symbols; s < end; s++) {
    s->next[WIDE] = build(s, WIDE, &s->edges);
    s->next[TALL] = empty(s, TALL, false);
  }
  for (Rule *r = rules; r < rules + rule_count; r++)
    if (!r->left) absorb(&r->head->next[WIDE], build(r->head, WIDE, &diagonal));

  long rounds = 0;
  for (;; rounds++) {
    GrB_Index fresh = 0;
    for (Symbol *s = symbols; s < end; s++) fresh += take_delta(s);
    if (!fresh) break;
    for (Rule *r = rules; r < rules + rule_count; r++) if (r->right) extend_by_right(r);
    for (Symbol *s = symbols; s < end; s++) remember_delta(s);
    for (Rule *r = rules; r < rules + rule_count; r++) if (r->left) extend_by_left(r);
  }

  GrB_Index count = 0;
  for (int i = 0; i < start->rows[WIDE].parts; i++) count += size(start->rows[WIDE].part[i]);
  double ms = now_ms() - began;
  printf("{\"count\":%lu,\"rounds\":%ld,\"solveMs\":%.3f,\"peakBytes\":%ld}\n", count, rounds, ms, peak_bytes());
  return 0;
}
