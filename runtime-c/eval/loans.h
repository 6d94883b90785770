/* A record that a function returns without building it in the heap.
 *
 * The function *lends* it: it fills one static node, and returns that. A caller that loads the
 * fields before it does anything else needs no more. Any other *keeps* the record, by a copy. So no
 * node ever points to the loan, and it is dead whenever code is interrupted.
 *
 * C returns a larger struct through a pointer into the caller's frame, which would end tail calls.
 */
#ifndef SP_LOANS_H
#define SP_LOANS_H

#include "graph/heap.h"

/* The record, and then a node for each field that is a float. Those have no header. */
enum { SP_LOAN_FLOATS = SP_NODE_WORDS(SP_MAX_LOAN) };
extern SP_PER_THREAD sp_value sp_loan[SP_LOAN_FLOATS + SP_MAX_LOAN * SP_FLOAT_WORDS];

SP_INLINE sp_value sp_lend(uint32_t symbol, uint32_t size) {
  sp_node_of((sp_value)sp_loan)->head = SP_VALUE_HEAD(symbol, size);
  return (sp_value)sp_loan;
}

SP_INLINE sp_value sp_float_on_loan(size_t field) {
  return (sp_value)&sp_loan[SP_LOAN_FLOATS + field * SP_FLOAT_WORDS];
}

SP_INLINE sp_value sp_lend_float(size_t field, double number) {
  memcpy(sp_node_of(sp_float_on_loan(field))->field, &number, sizeof number);
  return sp_float_on_loan(field);
}

sp_value sp_copy_loan(void);

/* For any result, SP_INTERRUPTED too. */
SP_INLINE sp_value sp_keep_loan(sp_value result) {
  return result == (sp_value)sp_loan ? sp_copy_loan() : result;
}

#endif
