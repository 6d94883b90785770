/* What System.IO.Unsafe can find out about a term. None of these evaluates anything. */
#ifndef SP_REFLECT_H
#define SP_REFLECT_H

#include "graph/node.h"

/* The arguments are in head normal form. */
sp_value sp_reflect_is_variable(sp_value value);
sp_value sp_reflect_identical(sp_value left, sp_value right);

/* The arguments are in normal form. */
sp_value sp_reflect_is_ground(sp_value term);
sp_value sp_reflect_compare(sp_value left, sp_value right);

/* The symbol is evaluated, and so is the spine of the list, which has as many fields as that. */
sp_value sp_reflect_construct(sp_value symbol, sp_value fields);

/* Of a head normal form, `Just` its symbol and its fields, if it is a constructor with any. */
sp_value sp_reflect_deconstruct(sp_value term);

sp_value sp_reflect_show(sp_value term);

#endif
