/* Values of each kind, on their way to a search and back. */
#include "shapes.h"

#include "check.h"

static void expect_error(shapes_search_t *search, const char *part) {
  const int64_t *words;
  size_t count;
  CHECK(shapes_binding_next(search, UINT64_MAX, &words, &count) == SHAPES_ERROR);
  CHECK(has(shapes_search_error(search), part));
  shapes_search_free(search);
}

static void variants(void) {
  shapes_Shape parts[] = {shapes_Shape_make_Dot(), shapes_Shape_make_Circle(-0.25)}, grown;
  shapes_search_t *search = shapes_grow(shapes_Shape_make_Group(shapes_List_Shape_make(parts, 2)));
  parts[1] = parts[0]; /* the call has made its copy */
  CHECK(shapes_grow_next(search, &grown) == SHAPES_VALUE);
  CHECK(is(shapes_search_show(search), "Over (Group [Dot,Circle (-0.25)]) "
                                       "(Just (Group [Group [Dot,Circle (-0.25)],Circle 1.5]))"));
  const shapes_Shape *below;
  shapes_Maybe_Shape perhaps;
  shapes_List_Shape group;
  double radius;
  CHECK(!shapes_Shape_read_Dot(grown) && shapes_Shape_read_Over(grown, NULL, &perhaps));
  CHECK(shapes_Maybe_Shape_read_Just(perhaps, &below) && shapes_Shape_read_Group(*below, &group));
  CHECK(group.length == 2 && shapes_Shape_read_Circle(group.items[1], &radius) && radius == 1.5);
  CHECK(grown.as_Over._1->as_Group._1.items[1].as_Circle.radius == -0.25);
  CHECK(shapes_grow_next(search, &grown) == SHAPES_END && !shapes_search_show(search));
  shapes_search_free(search);
}

static void records(void) {
  shapes_String name = {"A\0\xff", 3};
  shapes_search_t *search = shapes_older(
      shapes_Person_make(name, shapes_Age_make(41), shapes_Colour_Green, shapes_Unit_Unit));
  shapes_Tuple3_Person_Bool_Char it;
  CHECK(shapes_older_next(search, &it) == SHAPES_VALUE);
  CHECK(it._1.name.length == 5 && !memcmp(it._1.name.bytes, "A\0\xffü", 6));
  CHECK(it._1.age._1 == 42 && it._1.int_ == shapes_Colour_Green && it._2 && it._3 == 0x20ac);
  shapes_search_free(search);
}

static void numbers(void) {
  /* The last is the word that starts an escape. */
  const int64_t edges[] = {0, -1, INT64_MAX, INT64_MIN, INT64_C(1) << 62, -0x000a5a5a5a5a5a5b};
  for (size_t index = 0; index < sizeof edges / sizeof *edges; index++) {
    shapes_search_t *search = shapes_echo(shapes_Either_Int_String_make_Left(edges[index]));
    shapes_Either_Int_String it;
    CHECK(shapes_echo_next(search, &it) == SHAPES_VALUE && it.as_Left._1 == edges[index]);
    shapes_search_free(search);
  }
  int64_t number = 0;
  double half;
  shapes_search_t *search = shapes_factorial(21);
  CHECK(shapes_factorial_next(search, &number) == SHAPES_UNFIT && number == 0);
  CHECK(is(shapes_search_show(search), "51090942171709440000"));
  shapes_search_free(search);
  CHECK(shapes_scale_next(search = shapes_scale(3), &half) == SHAPES_VALUE && half == 1.5);
  shapes_search_free(search);
  search = shapes__3c_2b_3e(1, 2);
  CHECK(shapes__3c_2b_3e_next(search, &number) == SHAPES_VALUE && number == 3);
  shapes_search_free(search);
  CHECK(shapes_search_next(search = shapes_search(), &number) == SHAPES_VALUE && number == 7);
  shapes_search_free(search);
}

static void variables(void) {
  shapes_List_Int list;
  shapes_search_t *search = shapes_open();
  CHECK(shapes_open_next(search, &list) == SHAPES_UNFIT);
  CHECK(is(shapes_search_show(search), "1:_a:_b"));
  CHECK(shapes_open_next(search, &list) == SHAPES_VALUE && list.items[0] == 2);
  shapes_search_free(search);

  void *own[] = {&list, (void *)UINTPTR_MAX};
  shapes_List_Pointer order;
  search = shapes_perm(shapes_List_Pointer_make(own, 2));
  CHECK(shapes_perm_next(search, NULL) == SHAPES_VALUE);
  CHECK(shapes_perm_next(search, &order) == SHAPES_VALUE);
  CHECK(order.items[0] == own[1] && order.items[1] == own[0]);
  shapes_search_free(search);
}

static void depth(void) {
  enum { DEPTH = 200000 };
  shapes_search_t *maker = shapes_spine(DEPTH);
  shapes_Tree_Int tree;
  int64_t size;
  CHECK(shapes_spine_next(maker, &tree) == SHAPES_VALUE);
  shapes_search_t *counter = shapes_size(tree);
  shapes_search_free(maker);
  CHECK(shapes_size_next(counter, &size) == SHAPES_VALUE && size == DEPTH);
  shapes_search_free(counter);
}

static void bad_arguments(void) {
  expect_error(shapes_grow((shapes_Shape){.tag = (shapes_Shape_tag)7}),
               "argument 1 of `grow` has a tag that is no constructor's");
  expect_error(shapes_size(shapes_Tree_Int_make_Node(NULL, 1, NULL)), "null pointer");
  expect_error(shapes_splits(shapes_String_make(NULL)), "null pointer");
  expect_error(shapes_perm(shapes_List_Pointer_make(NULL, 2)), "null pointer");
  shapes_Tree_Int leaf = shapes_Tree_Int_make_Leaf(), ring[3];
  for (int index = 0; index < 3; index++)
    ring[index] = shapes_Tree_Int_make_Node(&leaf, index, &ring[(index + 1) % 3]);
  expect_error(shapes_size(ring[0]), "is cyclic");
}

int main(void) {
  variants();
  records();
  numbers();
  variables();
  depth();
  bad_arguments();
  puts("passed");
}
