/* What the compiler says of a library's functions, and of the types that cross to its host. A type
 * has no parameters here: `Maybe Int` and `Maybe Bool` are two. */
#ifndef SP_EXPORTED_TYPES_H
#define SP_EXPORTED_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  SP_TYPE_INT,
  SP_TYPE_FLOAT,
  SP_TYPE_CHAR,
  SP_TYPE_POINTER, /* the host's own value, for a type variable; to Curry's code it is an Int */
  SP_TYPE_STRING,  /* a list that C has as UTF-8 */
  SP_TYPE_LIST,
  SP_TYPE_DATA,
} sp_type_kind;

typedef struct sp_type sp_type;

/* A field of a constructor, and its place in the C struct of the constructor's type. */
typedef struct {
  const sp_type *type;
  uint32_t offset;
  bool is_indirect; /* the struct holds a pointer to it */
} sp_field_layout;

typedef struct {
  const uint32_t *symbol; /* SP_SYMBOL_FORWARD for a newtype's */
  uint32_t arity;
  const sp_field_layout *fields;
} sp_constructor_layout;

struct sp_type {
  sp_type_kind kind;
  const char *name;
  uint32_t bytes;      /* of its C type */
  const sp_type *item; /* of a list or a string */
  /* Of data. Its C type starts with the constructor's index, unless that takes no bytes. */
  uint32_t tag_bytes, constructor_count;
  const sp_constructor_layout *constructors;
};

/* The C type of any list, and of a string. */
typedef struct {
  const void *items;
  size_t length;
} sp_items;

typedef struct {
  const char *name;
  const sp_type *result;
  uint32_t arity;
  const sp_type *const *parameters;
} sp_export;

/* The program's goal is a function. It takes the index of an export, and then that one's arguments.
 */
typedef struct {
  const char *name;
  uint32_t export_count;
  const sp_export *exports;
} sp_library_info;

extern const sp_library_info sp_library;

#endif
