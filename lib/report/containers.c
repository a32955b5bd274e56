#include "report/containers.h"

#include "report/types.h"

static const sr_meaning vector[] = {{"__begin_", SR_ELEMENTS, "data()"},
                                    {"_M_start", SR_ELEMENTS, "data()"},
                                    {"__end_", SR_END, "end()"},
                                    {"_M_finish", SR_END, "end()"},
                                    {"__cap_", SR_STORAGE_END, NULL},
                                    {"_M_end_of_storage", SR_STORAGE_END, NULL},
                                    {0}};
static const sr_meaning view[] = {{"__data_", SR_ELEMENTS, "data()"},
                                  {"_M_ptr", SR_ELEMENTS, "data()"},
                                  {"_M_str", SR_ELEMENTS, "data()"},
                                  {"__size_", SR_COUNT_OF, "size()"},
                                  {"_M_len", SR_COUNT_OF, "size()"},
                                  {"_M_extent_value", SR_COUNT_OF, "size()"},
                                  {0}};
static const sr_meaning string[] = {{"_M_p", SR_ELEMENTS, "data()"},
                                    {"__data_", SR_ELEMENTS, "data()"},
                                    {"_M_string_length", SR_COUNT_OF, "size()"},
                                    {"__size_", SR_LONG_SIZE, "size()"},
                                    {0}};
static const sr_meaning counted[] = {{"__size_", SR_COUNT_OF, "size()"},
                                     {"_M_size", SR_COUNT_OF, "size()"},
                                     {"_M_node_count", SR_COUNT_OF, "size()"},
                                     {"_M_element_count", SR_COUNT_OF, "size()"},
                                     {0}};
static const sr_meaning wrapper[] = {
    {"__elems_", SR_CONTENT, NULL},     {"_M_elems", SR_CONTENT, NULL},
    {"__ptr_", SR_CONTENT, NULL},       {"_M_ptr", SR_CONTENT, NULL},
    {"_M_head_impl", SR_CONTENT, NULL}, {"__i_", SR_CONTENT, NULL},
    {"_M_current", SR_CONTENT, NULL},   {"__f_", SR_CONTENT, NULL},
    {"pointer", SR_CONTENT, NULL},      {0}};
static const sr_meaning optional[] = {
    {"__engaged_", SR_NO_ROLE, "has_value()"}, {"_M_engaged", SR_NO_ROLE, "has_value()"}, {0}};
static const sr_meaning rust_vector[] = {{"pointer", SR_ELEMENTS, "as_ptr()"},
                                         {"len", SR_COUNT_OF, "len()"},
                                         {"cap", SR_COUNT_OF, "capacity()"},
                                         {0}};
static const sr_meaning rust_ring[] = {
    {"len", SR_COUNT_OF, "len()"}, {"cap", SR_COUNT_OF, "capacity()"}, {0}};
static const sr_meaning slice[] = {
    {"data_ptr", SR_ELEMENTS, "as_ptr()"}, {"length", SR_COUNT_OF, "len()"}, {0}};

/* By how a type's name starts. The first row wins. */
static const struct {
  const char *name;
  const sr_meaning *members;
} standard[] = {
    {"vector<bool,", counted},
    {"vector<", vector},
    {"span<", view},
    {"basic_string_view<", view},
    {"basic_string<", string},
    {"deque<", counted},
    {"list<", counted},
    {"map<", counted},
    {"set<", counted},
    {"multimap<", counted},
    {"multiset<", counted},
    {"unordered_", counted},
    {"array<", wrapper},
    {"unique_ptr<", wrapper},
    {"shared_ptr<", wrapper},
    {"__wrap_iter<", wrapper},
    {"__normal_iterator<", wrapper},
    {"function<", wrapper},
    {"optional<", optional},
    {"Vec<", rust_vector},
    {"String", rust_vector},
    {"VecDeque<", rust_ring},
    {"NonNull<", wrapper},
};

static bool is_standard(sr_arena *arena, LLVMValueRef type) {
  static const char *const roots[] = {"std", "__gnu_cxx", "alloc", "core"};
  const char *root = sr_outermost_scope(arena, type);
  for (size_t i = 0; i < SR_COUNT(roots); i++)
    if (!strcmp(root, roots[i])) return true;
  return false;
}

const sr_meaning *sr_container_members(sr_arena *arena, LLVMValueRef type) {
  const char *name = sr_type_name(arena, type);
  /* rustc describes a wide pointer as a structure that is named like the pointer. */
  if (*name == '&' || *name == '*' || sr_starts_with(name, "alloc::boxed::Box<")) return slice;
  for (size_t i = 0; i < SR_COUNT(standard); i++)
    if (sr_starts_with(name, standard[i].name))
      return is_standard(arena, type) ? standard[i].members : NULL;
  return NULL;
}
