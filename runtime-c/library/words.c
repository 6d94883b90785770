#include "library/words.h"

#ifdef SP_LIBRARY

#include "eval/variables.h"
#include "graph/brent.h"
#include "os/options.h"
#include "sprite_system.h"

enum { LAST_CODE_POINT = 0x10ffff, LIMBS_PER_WORD = 64 / SP_LIMB_BITS };

static void require_room(bool has_room) {
  if (!has_room) sp_fatal("out of memory");
}

/* ---- From words ---- */

static _Noreturn void reject(const sp_type *type) {
  sp_fatal("an argument holds something that is no value of the type %s", type->name);
}

/* The next word, which must not pass `most`. */
static uint64_t take(sp_words *words, uint64_t most, const sp_type *type) {
  if (words->next == words->end || (uint64_t)*words->next > most) reject(type);
  return (uint64_t)*words->next++;
}

static size_t take_count(sp_words *words, const sp_type *type) {
  return (size_t)take(words, (uint64_t)(words->end - words->next - 1), type);
}

static sp_value take_big(sp_words *words, bool is_negative, const sp_type *type) {
  size_t count = take_count(words, type);
  const uint64_t *pieces = (const uint64_t *)words->next;
  words->next += count;
  while (count && !pieces[count - 1]) count--;
  if (count == 0) return SP_SMALL(0);
  if (count == 1 && pieces[0] <= INT64_MAX)
    return sp_from_int(is_negative ? -(int64_t)pieces[0] : (int64_t)pieces[0]);
  if (count > UINT32_MAX / LIMBS_PER_WORD) reject(type);
  size_t length = count * LIMBS_PER_WORD - (LIMBS_PER_WORD == 2 && !(pieces[count - 1] >> 32));
  sp_big *big = (sp_big *)sp_allocate(SP_BIG_WORDS(length));
  *big = (sp_big){.head = SP_BIG_HEAD, .length = (uint32_t)length, .negative = is_negative};
  for (size_t index = 0; index < length; index++)
    big->limb[index] = (sp_limb)(pieces[index / LIMBS_PER_WORD] >> index % LIMBS_PER_WORD * 32);
  return (sp_value)big;
}

static sp_value take_number(sp_words *words, const sp_type *type) {
  int64_t word = (int64_t)take(words, UINT64_MAX, type);
  if (word == SP_ESCAPE) {
    uint64_t form =
        take(words, type->kind == SP_TYPE_INT ? SP_WORD_NEGATIVE : SP_WORD_ITSELF, type);
    if (form != SP_WORD_ITSELF) return take_big(words, form == SP_WORD_NEGATIVE, type);
  }
  if (type->kind != SP_TYPE_FLOAT) return sp_from_int(word);
  double number;
  memcpy(&number, &word, sizeof number);
  return sp_new_float(number);
}

/* A place that is still to be filled: with a value, or with the last so many cells of a list. */
typedef struct {
  const sp_type *type;
  sp_value *place;
  size_t cells;
} hole;

/* Nothing moves or reads a node before all its holes are filled. */
static sp_node *new_constant(uint32_t symbol, uint32_t size, sp_value *place) {
  return sp_node_of(*place = sp_as_constant((sp_value)sp_new_value(symbol, size)));
}

static void leave_hole(sp_pile *holes, const sp_type *type, sp_value *place, size_t cells) {
  require_room(SP_PILE_PUSH(holes, hole, type, place, cells));
}

static void fill_list(hole it, sp_pile *holes) {
  *it.place = SP_NIL;
  if (!it.cells) return;
  sp_node *cell = new_constant(SP_SYMBOL_CONS, 2, it.place);
  cell->field[1] = SP_NIL;
  if (it.cells > 1) leave_hole(holes, it.type, &cell->field[1], it.cells - 1);
  leave_hole(holes, it.type->item, &cell->field[0], 0);
}

static void fill_data(hole it, sp_words *words, sp_pile *holes) {
  const sp_constructor_layout *constructor =
      &it.type->constructors[take(words, it.type->constructor_count - 1, it.type)];
  sp_value *fields = it.place;
  if (!constructor->arity) *it.place = SP_NULLARY(*constructor->symbol);
  else if (*constructor->symbol != SP_SYMBOL_FORWARD)
    fields = new_constant(*constructor->symbol, constructor->arity, it.place)->field;
  for (uint32_t index = constructor->arity; index-- > 0;)
    leave_hole(holes, constructor->fields[index].type, &fields[index], 0);
}

sp_value sp_value_of_words(const sp_type *type, sp_words *words, sp_pile *holes) {
  sp_value root = 0;
  holes->used = 0;
  for (leave_hole(holes, type, &root, 0); holes->used;) {
    hole it = *SP_PILE_TOP(holes, hole);
    holes->used -= sizeof it;
    switch (it.type->kind) {
    case SP_TYPE_INT:
    case SP_TYPE_FLOAT:
    case SP_TYPE_POINTER: *it.place = take_number(words, it.type); break;
    case SP_TYPE_CHAR: *it.place = SP_CHAR(take(words, LAST_CODE_POINT, it.type)); break;
    case SP_TYPE_STRING:
    case SP_TYPE_LIST:
      if (!it.cells) it.cells = take_count(words, it.type);
      fill_list(it, holes);
      break;
    case SP_TYPE_DATA: fill_data(it, words, holes); break;
    }
  }
  return root;
}

/* ---- To words ---- */

/* What shares its parts can be far larger written out than in the heap. */
static void put(sp_pile *words, int64_t word) {
  if (words->used >= sp_options.max_heap && sp_options.max_heap)
    sp_fatal("out of memory: a copy of the value would pass %zu bytes (--max-heap)", words->used);
  require_room(SP_PILE_PUSH(words, int64_t, word));
}

static void put_escaped(sp_pile *words, int form, int64_t word) {
  put(words, SP_ESCAPE);
  put(words, form);
  put(words, word);
}

static void put_number(sp_pile *words, int64_t word) {
  put(words, word);
  if (word == SP_ESCAPE) put(words, SP_WORD_ITSELF);
}

static void put_integer(sp_pile *words, sp_value integer) {
  if (sp_is_small(integer) || sp_fits_int(integer)) {
    put_number(words, sp_is_small(integer) ? sp_small_of(integer) : sp_to_int(integer));
    return;
  }
  const sp_big *big = sp_big_of(integer);
  put_escaped(words, big->negative ? SP_WORD_NEGATIVE : SP_WORD_POSITIVE,
              (big->length + LIMBS_PER_WORD - 1) / LIMBS_PER_WORD);
  for (size_t index = 0; index < big->length; index += LIMBS_PER_WORD) {
    bool has_upper = LIMBS_PER_WORD == 2 && index + 1 < big->length;
    put(words,
        (int64_t)(big->limb[index] | (has_upper ? (uint64_t)big->limb[index + 1] << 32 : 0)));
  }
}

/* A value on the path from the root, whose parts are being written. */
typedef struct {
  const sp_type *type;
  sp_value value;
  sp_value rest;                            /* of a list */
  const sp_constructor_layout *constructor; /* of data */
  uint32_t next_field;
} ancestor;

static _Noreturn void reject_cycle(void) { sp_fatal("the value is cyclic, and so has no end"); }

/* On a cyclic value the path repeats itself, and so comes back to a landmark (brent.h). A newtype
 * is the same node as its field, at another type. */
static void descend(sp_pile *path, ancestor it) {
  size_t depth = SP_PILE_LENGTH(path, ancestor);
  if (depth) {
    size_t place = ((size_t)1 << (63 - __builtin_clzll(depth))) - 1;
    const ancestor *landmark = SP_PILE_ITEM(path, ancestor, place);
    if (landmark->value == it.value && landmark->type == it.type) reject_cycle();
  }
  require_room(SP_PILE_PUSH(path, ancestor, it.type, it.value, it.value, it.constructor, 0));
}

static void put_length(sp_pile *words, sp_value list) {
  size_t length = 0;
  for (sp_value landmark = list; sp_has_symbol(list, SP_SYMBOL_CONS);) {
    if ((list = sp_follow(sp_rest(list))) == landmark) reject_cycle();
    if (sp_has_doubled(++length)) landmark = list;
  }
  if (list == SP_NIL) put(words, (int64_t)length);
  else put_escaped(words, SP_WORD_OPEN_LIST, (int64_t)length);
}

static void put_data(sp_pile *words, const sp_type *type, sp_value value, sp_pile *path) {
  unsigned index = type->constructor_count == 1 ? 0 : sp_constructor_index(value);
  put(words, index);
  const sp_constructor_layout *constructor = &type->constructors[index];
  if (constructor->arity)
    descend(path, (ancestor){.type = type, .value = value, .constructor = constructor});
}

/* Writes the words that come before the value's parts. */
static void put_start(sp_pile *words, const sp_type *type, sp_value value, sp_pile *path) {
  value = sp_follow(value);
  if (sp_is_free(value)) {
    put_escaped(words, SP_WORD_VARIABLE, sp_variable_id(value));
    return;
  }
  int64_t bits;
  switch (type->kind) {
  case SP_TYPE_INT:
  case SP_TYPE_POINTER: put_integer(words, value); break;
  case SP_TYPE_FLOAT:
    memcpy(&bits, sp_node_of(value)->field, sizeof bits);
    put_number(words, bits);
    break;
  case SP_TYPE_CHAR: put(words, sp_char_of(value)); break;
  case SP_TYPE_STRING:
  case SP_TYPE_LIST:
    put_length(words, value);
    if (value != SP_NIL) descend(path, (ancestor){.type = type, .value = value});
    break;
  case SP_TYPE_DATA: put_data(words, type, value, path); break;
  }
}

void sp_words_of_value(const sp_type *type, sp_value value, sp_pile *words, sp_pile *path) {
  path->used = 0;
  for (put_start(words, type, value, path); path->used;) {
    ancestor *it = SP_PILE_TOP(path, ancestor);
    if (it->constructor && it->next_field < it->constructor->arity) {
      uint32_t index = it->next_field++;
      bool is_newtype = *it->constructor->symbol == SP_SYMBOL_FORWARD;
      sp_value field = is_newtype ? it->value : sp_get(it->value, index);
      put_start(words, it->constructor->fields[index].type, field, path);
    } else if (!it->constructor && sp_has_symbol(it->rest, SP_SYMBOL_CONS)) {
      sp_value item = sp_first(it->rest);
      it->rest = sp_follow(sp_rest(it->rest));
      put_start(words, it->type->item, item, path);
    } else {
      if (!it->constructor && it->rest != SP_NIL) put_start(words, it->type, it->rest, path);
      path->used -= sizeof *it;
    }
  }
}

#endif
