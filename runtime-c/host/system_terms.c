/* The constructors and terms of sprite_system.h, and what else there is worth inlining. */
#include "eval/terms.h"
#include "graph/vector.h"
#include "sprite_system.h"

void sp_charge_steps(uint64_t steps) { sp_poll_charge(steps); }

/* ---- Constructors. Their numbers are their symbols ---- */

uint32_t sp_constructor_limit(void) { return sp_program.symbol_count; }
uint32_t sp_constructor_number(sp_value term) { return sp_value_symbol(term); }

sp_constructor sp_describe_constructor(uint32_t number) {
  const sp_info *info = &sp_symbols[number];
  if (info->kind != SP_KIND_CONSTRUCTOR) return (sp_constructor){0};
  return (sp_constructor){info->name, info->name + strlen(info->name) + 1, info->size};
}

/* ---- Terms ---- */

sp_value sp_resolve(sp_value value) { return sp_follow(value); }
unsigned sp_field_count(sp_value term) { return sp_constructor_size(term); }
bool sp_is_cons(sp_value term) { return sp_has_symbol(term, SP_SYMBOL_CONS); }
bool sp_is_character(sp_value term) { return sp_is_char(term); }

bool sp_is_small_int(sp_value term, int64_t number) {
  return sp_is_small(term) && sp_small_of(term) == number;
}

/* The stack holds the places of the copy that still have their original. */
sp_value sp_copy_replacing(sp_value term, sp_value (*replace)(sp_value part)) {
  sp_vector places = {0};
  uint64_t parts = 0;
  for (sp_vector_push(&places, (sp_value)&term); places.length; parts++) {
    sp_value *place = (sp_value *)sp_vector_pop(&places), part = *place = sp_follow(*place);
    uint32_t size = sp_constructor_size(part);
    if (!size || (*place = replace(part))) continue;
    *place = sp_construct(sp_value_symbol(part), sp_node_of(part)->field);
    while (size-- > 0) sp_vector_push(&places, (sp_value)&sp_node_of(*place)->field[size]);
  }
  sp_vector_free(&places);
  sp_poll_charge(parts);
  return term;
}

sp_value sp_as_constant(sp_value constructor) {
  sp_node_of(constructor)->mark = SP_LEVEL_CONSTANT;
  return constructor;
}

/* A blob is a big integer whose limbs are the bytes, so the collector, set functions and `--jobs`
 * need know nothing of it. A last limb of 1 makes it a proper integer. */
sp_value sp_new_blob(size_t bytes) {
  size_t limbs = (bytes + sizeof(sp_limb) - 1) / sizeof(sp_limb) + 1;
  sp_big *blob = (sp_big *)sp_allocate(SP_BIG_WORDS(limbs));
  sp_set_header((sp_node *)blob, SP_BIG_HEAD, 0);
  blob->length = (uint32_t)limbs;
  blob->negative = false;
  blob->limb[limbs - 1] = 1;
  return (sp_value)blob;
}

void *sp_blob_bytes(sp_value blob) { return ((sp_big *)blob)->limb; }

bool sp_is_blob(sp_value blob_or_constructor) {
  return sp_node_of(blob_or_constructor)->head == SP_BIG_HEAD;
}

/* ---- Writing strings ---- */

SP_INLINE bool has_head(sp_value value, uint32_t head) {
  return sp_is_node(value) && sp_node_of(value)->head == head;
}

/* Links are not followed: that is for evaluation, which knows what depends on them. */
SP_INLINE sp_value forwarded(sp_value value) {
  return has_head(value, SP_HEAD(SP_SYMBOL_FORWARD, 1)) ? sp_first(value) : value;
}

__attribute__((noinline)) sp_value sp_encode_evaluated(sp_value last, sp_buffer *buffer,
                                                       bool stops_at_newline) {
  char *next = buffer->bytes + buffer->end;
  const char *limit = buffer->bytes + buffer->capacity - SP_UTF8_MAX;
  sp_value stop = stops_at_newline ? SP_CHAR('\n') : 0;
  while (next <= limit) {
    sp_value cell = sp_rest(last);
    if (SP_UNLIKELY(!has_head(cell, SP_CONS_HEAD)) &&
        !has_head(cell = forwarded(cell), SP_CONS_HEAD))
      break;
    sp_value character = sp_first(cell);
    if (SP_UNLIKELY(!sp_is_char(character)) && !sp_is_char(character = forwarded(character))) break;
    if (character == stop) break;
    if (SP_LIKELY(character < SP_CHAR(0x80))) *next++ = (char)sp_char_of(character);
    else next += sp_utf8_encode(sp_char_of(character), next);
    last = cell;
  }
  buffer->end = (size_t)(next - buffer->bytes);
  return last;
}

bool sp_is_rest_a_call(sp_value cell) {
  sp_value rest = sp_rest(cell);
  return sp_is_node(rest) && sp_node_of(rest)->head >= SP_HEAD(SP_FIRST_PROGRAM_SYMBOL, 0);
}
