#include "library/structs.h"

#ifdef SP_LIBRARY

#include <string.h>

#include "os/utf8.h"

/* A list or a constructor on the path from the root, and how many of its parts have been done. */
typedef struct {
  const sp_type *type;
  const sp_constructor_layout *constructor; /* NULL for a list */
  char *start;                              /* of the struct, or of the list's items */
  size_t done, count;
} container;

/* The part of the innermost container that is due. */
typedef struct {
  const sp_type *type;
  char *place;
  bool is_indirect;
} part;

static bool find_next_part(sp_pile *path, part *next) {
  for (; path->used; path->used -= sizeof(container)) {
    container *it = SP_PILE_TOP(path, container);
    if (it->done == it->count) continue;
    size_t index = it->done++;
    if (it->constructor) {
      const sp_field_layout *field = &it->constructor->fields[index];
      *next = (part){field->type, it->start + field->offset, field->is_indirect};
    } else {
      *next = (part){it->type->item, it->start + index * it->type->item->bytes, false};
    }
    return true;
  }
  return false;
}

/* ---- From C ---- */

static const char no_room[] = "is too large for the memory";

static const char *add_word(sp_pile *words, int64_t word) {
  bool has_room = SP_PILE_PUSH(words, int64_t, word) &&
                  (word != SP_ESCAPE || SP_PILE_PUSH(words, int64_t, SP_WORD_ITSELF));
  return has_room ? NULL : no_room;
}

/* Of an integer of any size that C gives an enumeration, a `bool`, a character or a pointer. */
static uint64_t read_unsigned(const char *place, size_t bytes) {
  union {
    uint8_t of1;
    uint16_t of2;
    uint32_t of4;
    uint64_t of8;
  } number = {.of8 = 0};
  memcpy(&number, place, bytes);
  return bytes == 1 ? number.of1 : bytes == 2 ? number.of2 : bytes == 4 ? number.of4 : number.of8;
}

/* A cycle of pointers brings the path back to a landmark (brent.h). */
static const char *enter(sp_pile *path, container it) {
  if (!it.count) return NULL;
  size_t depth = SP_PILE_LENGTH(path, container);
  if (depth) {
    size_t place = ((size_t)1 << (63 - __builtin_clzll(depth))) - 1;
    const container *mark = SP_PILE_ITEM(path, container, place);
    if (mark->start == it.start && mark->type == it.type && mark->count == it.count)
      return "is cyclic";
  }
  return SP_PILE_PUSH(path, container, it.type, it.constructor, it.start, 0, it.count) ? NULL
                                                                                       : no_room;
}

static const char *add_string(sp_pile *words, sp_items text) {
  size_t first = SP_PILE_LENGTH(words, int64_t);
  const char *wrong = add_word(words, 0);
  for (size_t done = 0; done < text.length && !wrong; ++*SP_PILE_ITEM(words, int64_t, first)) {
    uint32_t code;
    done += sp_utf8_decode((const char *)text.items + done, text.length - done, &code);
    wrong = add_word(words, code);
  }
  return wrong;
}

static const char *add_start(sp_pile *words, const sp_type *type, char *place, sp_pile *path) {
  if (!place) return "has a null pointer in place of a value";
  container parts = {.type = type, .start = place};
  int64_t word;
  if (type->kind == SP_TYPE_DATA) {
    uint64_t index = read_unsigned(place, type->tag_bytes);
    if (index >= type->constructor_count) return "has a tag that is no constructor's";
    parts.constructor = &type->constructors[index];
    parts.count = parts.constructor->arity;
    word = (int64_t)index;
  } else if (type->item) {
    sp_items list;
    memcpy(&list, place, sizeof list);
    if (list.length && !list.items) return "has a null pointer in place of its items";
    if (list.length > SIZE_MAX / sizeof word) return no_room;
    if (type->kind == SP_TYPE_STRING) return add_string(words, list);
    parts.start = (char *)list.items;
    parts.count = list.length;
    word = (int64_t)list.length;
  } else {
    word = (int64_t)read_unsigned(place, type->bytes);
  }
  const char *wrong = add_word(words, word);
  return wrong ? wrong : enter(path, parts);
}

const char *sp_words_of_struct(const sp_type *type, const void *value, sp_pile *words,
                               sp_pile *path) {
  path->used = 0;
  const char *wrong = add_start(words, type, (char *)value, path);
  for (part it; !wrong && find_next_part(path, &it);) {
    if (it.is_indirect) memcpy(&it.place, it.place, sizeof(char *));
    wrong = add_start(words, it.type, it.place, path);
  }
  return wrong;
}

/* ---- To C ---- */

struct sp_arena {
  sp_arena *older;
  size_t used, capacity;
  int64_t room[]; /* no C type that crosses needs a stricter alignment */
};

void sp_free_arena(sp_arena *arena) {
  for (sp_arena *older; arena; arena = older) {
    older = arena->older;
    free(arena);
  }
}

static char *take_room(sp_arena **arena, size_t count, size_t bytes) {
  if (count > SIZE_MAX / 8 / bytes) return NULL;
  size_t words = count * bytes / sizeof(int64_t) + 1;
  sp_arena *newest = *arena;
  if (!newest || words > newest->capacity - newest->used) {
    size_t capacity = words + (newest ? newest->capacity : 32);
    if (!(newest = malloc(sizeof *newest + capacity * sizeof(int64_t)))) return NULL;
    *newest = (sp_arena){.older = *arena, .capacity = capacity};
    *arena = newest;
  }
  newest->used += words;
  return (char *)(newest->room + newest->used - words);
}

static void write_unsigned(char *place, size_t bytes, uint64_t number) {
  if (bytes == 1) memcpy(place, &(uint8_t){(uint8_t)number}, 1);
  if (bytes == 2) memcpy(place, &(uint16_t){(uint16_t)number}, 2);
  if (bytes == 4) memcpy(place, &(uint32_t){(uint32_t)number}, 4);
  if (bytes == 8) memcpy(place, &number, 8);
}

static sp_conversion write_string(const int64_t **words, size_t count, char *place,
                                  sp_arena **arena) {
  size_t length = 0;
  char unwanted[SP_UTF8_MAX];
  for (size_t index = 0; index < count; index++) {
    if ((*words)[index] == SP_ESCAPE) return SP_UNFIT;
    length += sp_utf8_encode((uint32_t)(*words)[index], unwanted);
  }
  char *text = take_room(arena, length + SP_UTF8_MAX, 1), *end = text;
  if (!text) return SP_NO_ROOM;
  while (count--) end += sp_utf8_encode((uint32_t)*(*words)++, end);
  *end = '\0';
  memcpy(place, &(sp_items){text, length}, sizeof(sp_items));
  return SP_CONVERTED;
}

static sp_conversion write_start(const int64_t **words, part it, sp_arena **arena, sp_pile *path) {
  int64_t word = *(*words)++;
  if (word == SP_ESCAPE && *(*words)++ != SP_WORD_ITSELF) return SP_UNFIT;
  const sp_constructor_layout *constructor = NULL;
  size_t count = (size_t)word;
  char *start = it.place;
  if (it.type->kind == SP_TYPE_STRING) return write_string(words, count, it.place, arena);
  if (it.type->kind == SP_TYPE_DATA) {
    write_unsigned(it.place, it.type->tag_bytes, (uint64_t)word);
    constructor = &it.type->constructors[word];
    count = constructor->arity;
  } else if (it.type->kind == SP_TYPE_LIST) {
    if (!(start = take_room(arena, count, it.type->item->bytes))) return SP_NO_ROOM;
    memcpy(it.place, &(sp_items){start, count}, sizeof(sp_items));
  } else {
    write_unsigned(it.place, it.type->bytes, (uint64_t)word);
    count = 0;
  }
  return !count || SP_PILE_PUSH(path, container, it.type, constructor, start, 0, count)
             ? SP_CONVERTED
             : SP_NO_ROOM;
}

sp_conversion sp_struct_of_words(const sp_type *type, const int64_t *words, void *value,
                                 sp_arena **arena, sp_pile *path) {
  if (*arena) {
    sp_free_arena((*arena)->older);
    **arena = (sp_arena){.capacity = (*arena)->capacity};
  }
  path->used = 0;
  char *root = NULL;
  part it = {type, (char *)&root, true};
  do {
    if (it.is_indirect) {
      char *room = take_room(arena, 1, it.type->bytes);
      if (!room) return SP_NO_ROOM;
      memcpy(it.place, &room, sizeof room);
      it.place = room;
    }
    sp_conversion outcome = write_start(&words, it, arena, path);
    if (outcome != SP_CONVERTED) return outcome;
  } while (find_next_part(path, &it));
  memcpy(value, root, type->bytes);
  return SP_CONVERTED;
}

#endif
