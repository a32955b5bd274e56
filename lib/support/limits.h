/* Every limit of the analysis, with its reason. Past a limit the answer is "unknown". */
#ifndef SR_SUPPORT_LIMITS_H
#define SR_SUPPORT_LIMITS_H

enum {
  /* Wider integers are not modelled. This covers the i65 of mixed-sign overflow builtins and
   * leaves room for sums in 128 bits. */
  SR_MAX_WIDTH = 96,

  /* Steps. One is about a pivot of the simplex, a fact read, or a range computed. */

  /* For one query, unless `budget=N` says otherwise. Most proofs take under 100. */
  SR_DEFAULT_BUDGET = 4000,
  /* Goals that are no checks get ranges alone once their failures have cost this many query
   * budgets. Each success pays one back. */
  SR_IDLE_BUDGETS = 16,
  /* For a query that only tidies up. */
  SR_MINOR_BUDGET = 128,
  /* So that the budget of any function fits in 64 bits. */
  SR_MAX_BUDGET = 1000000000,
  /* A function may spend this many query budgets, and one more for every so many nodes. */
  SR_FUNCTION_BUDGETS = 64,
  SR_NODES_PER_BUDGET = 16,
  /* Long searches nearly always fail. Each time that a function's failures have cost another query
   * budget, its queries get half as many steps, up to this many times. */
  SR_MAX_HALVINGS = 4,

  /* The graph. */

  /* A GEP's steps are found in quadratic time, and real ones have a handful. */
  SR_MAX_GEP_INDICES = 16,
  /* Constant expressions are translated by recursion. */
  SR_MAX_CONSTANT_DEPTH = 4,
  /* Levels of and, or and not that are taken apart. Shared parts make this exponential. */
  SR_MAX_CONDITION_DEPTH = 6,
  /* The full closure of sigmas can be exponential (Colthurst), so each direction is capped. */
  SR_MAX_SIGMAS_PER_FACT = 14,
  SR_MAX_FORWARD_DEPTH = 3,
  /* The latest answers to "which sigma holds here?" are kept: enough for a few queries. */
  SR_KEPT_VERSIONS = 1024,
  /* Passes over the nodes that may refute a loop's phi as never poison; a nest may need one each.
   */
  SR_MAX_POISON_PASSES = 4,
  /* Passes over the nodes that carry undef round loops; a nest may need one each. */
  SR_MAX_UNDEF_PASSES = 8,
  /* Instructions between an overflow intrinsic and the branch that vouches for its operands. */
  SR_MAX_TEST_DISTANCE = 16,
  /* A failure path is short: so many blocks, and so many instructions after its call. */
  SR_MAX_FAILURE_BLOCKS = 6,
  SR_MAX_FAILURE_TAIL = 4,

  /* Ranges. */

  /* A phi steps to the bounds that its loop tests this many times, then to the type's limits. */
  SR_MAX_STEPPINGS = 6,
  SR_MAX_STEPS = 24,
  /* A float phi may grow this many times before it is widened: enough for a running extreme. */
  SR_FLOAT_JOINS = 3,
  /* After this many sweeps over a component, its cyclic phis are given up. */
  SR_MAX_SWEEPS = 48,
  /* A second narrowing sweep reaches the phis; a third rarely adds anything. */
  SR_NARROWING_SWEEPS = 2,

  /* Symbolic ranges. */

  /* A bound is the least of so many maxima, each of so many polynomials. A join pairs them all. */
  SR_MAX_MAXIMA = 5,
  SR_MAX_MAXIMUM_SIZE = 2,
  /* Symbols replaced one after another in a comparison, by recursion. */
  SR_MAX_SUBSTITUTIONS = 6,
  /* Replacements that may fail: while one bound is computed, and for one goal. */
  SR_STEPS_PER_BOUND = 6,
  SR_STEPS_PER_SUBSTITUTION = 24,
  /* A query that starts while another is under way may have to be repeated, so it is kept small. */
  SR_MAX_INNER_BOUNDS = 16,
  /* After so many of those came back poisoned, a component starts no more. */
  SR_MAX_POISONED_ANSWERS = 8,
  /* A component that has not settled after this many sweeps gets no bounds. */
  SR_MAX_SYMBOLIC_SWEEPS = 16,
  /* Behind this many phis, bounds are tried before cases, which would reach only a few of them. */
  SR_MANY_MERGES = 64,

  /* Polynomials: a three-dimensional index times a symbolic stride. */
  SR_MAX_DEGREE = 4,
  SR_MAX_TERMS = 16,

  /* One query's system. A pivot costs rows times columns. */

  SR_MAX_COLUMNS = 64,
  SR_MAX_ROWS = 184,
  SR_MAX_BOUNDS = 768,
  SR_MAX_CLAUSES = 160,
  /* So many pivots of one search take the cheapest column, though that could go round in circles.
   */
  SR_GREEDY_PIVOTS = 16,
  /* Once so many rows have overflowed, the rest are about to, and a proof is unlikely. */
  SR_MAX_LOST_ROWS = 2,
  /* Lemmas grow with the square of the products. Proofs that succeed need few of either. */
  SR_MAX_PRODUCTS = 8,
  SR_MAX_DISTANT_PRODUCTS = 3,
  /* Among more products than this, the rarer kinds of lemma only make failures longer. */
  SR_FEW_PRODUCTS = 3,
  /* Failed tries at a solution in which every product is exact. One comes before any lemma. */
  SR_MAX_WITNESS_TRIES = 2,
  SR_MAX_LEMMA_ROWS = 80,
  /* Open splits: each has a bit in a word, and a frame on the stack. */
  SR_MAX_SPLITS = 48,
  /* Splitting on fractions need not end. */
  SR_MAX_FRACTION_SPLITS = 4,
  /* Each round of products raises the degree that can be reasoned about by one. */
  SR_MAX_LEMMA_ROUNDS = 5,
  /* A round on so few rows is cheap, and may add just one lemma. */
  SR_FEW_ROWS = 32,
  SR_MAX_SMALL_LEMMA_ROUNDS = 8,
  /* Cofactors are compared in pairs. */
  SR_MAX_COFACTORS = 6,
  /* Larger constants in a lemma would overflow the tableau. */
  SR_MAX_LEMMA_BITS = 33,
  /* Lemmas whose constants have no more bits than this are safe from that, and go first. */
  SR_SMALL_LEMMA_BITS = 8,
  SR_MAX_LEMMA_GAP = 4,
  /* Two upper bounds are multiplied only if neither has more bits: their product is the constant.
   */
  SR_MAX_WEIGHT_BITS = 16,
  /* A mask of so many low bits is taken for a cast. */
  SR_MIN_CAST_BITS = 16,
  /* The largest divisor or shift that becomes a coefficient, in bits. */
  SR_MAX_COEFFICIENT_BITS = 62,

  /* What a query reads. Facts far from the goal rarely help, and they crowd out those that do. */

  /* Depth of definitions under one value, by recursion. */
  SR_MAX_TERM_DEPTH = 12,
  /* Nodes in one guessed polynomial; shared operands would make a walk exponential. */
  SR_MAX_EXPANSION = 64,
  /* No more facts are read once the system has this many columns. */
  SR_MAX_FACT_COLUMNS = 40,
  SR_MAX_FACTS_PER_VALUE = 10,
  /* Of a value or a loop's counter that has more, only the oldest and the newest are read. */
  SR_MAX_RELATIONS_PER_VALUE = 128,
  /* Each guess looks among so many of a header's phis for companions to those that it is about. */
  SR_MAX_COMPANION_PHIS = 64,
  /* The facts nearest to a phi's edge are read whatever they speak of. */
  SR_MAX_EDGE_FACTS = 4,
  /* Dominators of a goal that are searched for a merge whose edges each know something. */
  SR_MAX_MERGE_DISTANCE = 6,
  /* Cases multiply: so many selects and phis deep, and so many edges into one phi. */
  SR_MAX_CASE_DEPTH = 7,
  SR_MAX_PHI_CASES = 8,
  SR_MAX_EXCLUDED_VALUES = 4,
  /* The cases of a larger switch are judged by ranges alone, unless they are checks. */
  SR_MAX_PROVED_CASES = 16,

  /* A failed goal is remembered by this many of the nodes around it. */
  SR_MAX_FINGERPRINT_NODES = 96,
  /* A function of no more nodes is quick to compile whatever is done to it. In a larger one, loops
   * that were inlined wait for the late run, and a copy must save more. */
  SR_SMALL_FUNCTION = 400,

  /* Induction. Each candidate costs a query for each edge into its loop. */

  SR_MAX_CANDIDATES = 64,
  SR_MAX_LOOP_PHIS = 10,
  SR_MAX_LOOP_EDGES = 8,
  /* A step of more bits than this is no bound at all. */
  SR_MAX_PACE_BITS = 31,
  /* Paths through a loop's body, and tests of a phi, that candidates are guessed from. */
  SR_MAX_PATHS = 12,
  SR_MAX_PHI_TESTS = 12,
  /* Inner loops whose effect on a phi is guessed. Each level is traced once for each outer path. */
  SR_MAX_TRACED_NESTING = 2,
  /* Loops whose candidates are checked together. */
  SR_MAX_JOINT_LOOPS = 12,

  /* Memory. These keep the cost of one load constant. */

  /* Instructions looked at on the way back from a load. Each may be an alias query. */
  SR_MAX_MEMORY_SCAN = 200,
  /* Pointers on the ways from an access to its objects, and pointers based on one object. */
  SR_MAX_POINTS_TO = 96,
  SR_MAX_OBJECT_POINTERS = 4096,
  /* Writes of one object, and values joined into one load or result. */
  SR_MAX_OBJECT_WRITES = 256,
  /* Entries of a constant table that one load may read. */
  SR_MAX_TABLE_ENTRIES = 4096,
  /* Searches for one load that go on in callers and callees. */
  SR_MAX_CROSSINGS = 12,
  /* Functions whose writes are gathered for one call. */
  SR_MAX_WRITE_SET_FUNCTIONS = 32,

  /* Calls. Each claim costs a query at each call, return or store that must keep it. */

  SR_MAX_CALL_TARGETS = 32,
  /* A range on a cycle through calls or memory grows exactly so often before it is widened. */
  SR_EXACT_JOINS = 2,
  /* Claims of one kind about one function, and parameters that are compared in pairs. */
  SR_MAX_CLAIMS = 48,
  SR_MAX_RELATED_PARAMETERS = 4,
  /* Loads of what the caller left in memory that preconditions may speak of. */
  SR_MAX_INPUT_LOADS = 8,
  /* Contexts of one function. Further calls share the one that assumes nothing. */
  SR_MAX_CONTEXTS = 6,
  /* Pairs of globals that are related. Each load of a global is compared with each pair. */
  SR_MAX_INVARIANTS = 256,

  /* Wording. Past these a remark says less; the code is the same. */

  /* Bytes in a remark's message. What is cut is whole in the record. */
  SR_MAX_REMARK_LENGTH = 200,
  /* Operations nested in one name. A longer expression is harder to read than an IR name. */
  SR_MAX_NAME_DEPTH = 4,
  SR_MAX_NAME_LENGTH = 100,
  /* Nested names worked out for one value. Each may try several variables and operands. */
  SR_MAX_NAME_STEPS = 512,
  /* Loads, operations and phis that one name goes through. */
  SR_MAX_NAME_NESTING = 10,
  /* Members tried in one variable. A union has several at each offset. */
  SR_MAX_MEMBER_STEPS = 128,
  /* Debug records looked at for one value: each inlined call that takes it adds one. */
  SR_MAX_BINDINGS = 32,
  /* Typedefs, qualifiers and members followed in a source type. Metadata can have cycles. */
  SR_MAX_TYPE_DEPTH = 24,
  /* Facts in one remark, and values of a switch in one fact. A remark is a line, not a proof. */
  SR_MAX_STATEMENTS = 6,
  SR_MAX_LISTED_VALUES = 8,
  /* The values under a kept check that are searched for its cause: how many, and how deep. */
  SR_MAX_INPUTS = 32,
  SR_MAX_INPUT_DEPTH = 8,
  /* Instructions searched for the store or call that changes a length. Each is an alias query. */
  SR_MAX_WRITER_SEARCH = 256,
  /* Query budgets for finding one kept check's cause. */
  SR_EXPLANATION_BUDGETS = 8,

  /* Guards. */

  /* Symbols removed from one goal: along one chain, by recursion, and in all. */
  SR_MAX_LIFT_DEPTH = 40,
  SR_MAX_LIFT_STEPS = 400,
  /* Additions and merges between a phi and its next value, by recursion. */
  SR_MAX_PACE_DEPTH = 32,
  /* Operations that a guard repeats to get one value early. */
  SR_MAX_HOISTED_NODES = 20,
  /* Blocks searched, by recursion, for a load that is bound to run. */
  SR_MAX_LOAD_SEARCH = 32,
  /* Each store that may hit a length costs two lifted goals. */
  SR_MAX_MISSED_STORES = 8,
  /* A guard that rests on something that it cannot test is made again without that. */
  SR_GUARD_ATTEMPTS = 3,
  /* Dominating tests that are searched for one that a check is under. */
  SR_MAX_ENCLOSING_TESTS = 12,
  SR_MAX_GUARD_TESTS = 160,
  /* Beyond this many tests, they are not compared by proof, which is quadratic. */
  SR_MAX_COMPARED_TESTS = 24,
  /* Tests against a type's limits give way to one bound on all their values, if it is this wide. */
  SR_MIN_BOX_BITS = 26,
  /* A guard asks for room for all that data could be only if that is this small: a table for a
   * byte, or, against a type's limit, a 24-bit value or a 16-bit step. More would often fail. */
  SR_MAX_TABLE_BITS = 8,
  SR_MAX_ROOMY_BITS = 24,
  SR_MAX_ROOMY_STEP_BITS = 16,
  /* A product that must stay below a linear term and less than this is not expected to. */
  SR_MIN_ROOM_BITS = 6,
  /* So that its own arithmetic is exact, a guard sends larger terms and factors the slow way. */
  SR_GUARD_TERM_BITS = 56,
  SR_GUARD_FACTOR_BITS = 30,

  /* Versioning's cost model, in instructions. */

  /* Each loop of a nest is offered every check inside it, which is quadratic. */
  SR_MAX_VERSIONED_SIZE = 800,
  SR_MAX_VERSIONED_NEST = 12,
  /* Nothing more is copied once a function has grown by this share, plus a few small loops. Copies
   * are most of what versioning adds to compile time. */
  SR_MAX_GROWTH_PERCENT = 10,
  SR_MAX_SCAN_GROWTH_PERCENT = 20,
  SR_FREE_GROWTH = 150,
  /* instcombine and GVN work on a whole function, so only one this small goes through them again.
   */
  SR_MAX_THOROUGH_SIZE = 250,
  /* The second round guards, inside a fast copy, what the first could not. */
  SR_VERSIONING_ROUNDS = 2,
  /* An audit asserts so many ranges in any function, and more for this share of its nodes.
   * That keeps its compile within a few times the plain one. */
  SR_FREE_ASSERTIONS = 64,
  SR_ASSERTIONS_PERCENT = 100,
  /* The tool reads a record or a source whole, and its vectors count in 32 bits. */
  SR_MAX_FILE_BYTES = 1 << 30,
  /* A run: so many checks, with so few in a row that stay, and so little code to copy for each. */
  SR_MIN_RUN_CHECKS = 3,
  SR_MAX_RUN_CHECKS = 64,
  SR_MAX_RUN_GAP = 3,
  SR_MAX_RUN_SIZE_PER_CHECK = 12,
  /* A run is left alone unless this share of its function's calls reach it. */
  SR_MIN_RUN_PERCENT = 30,
};

#endif
