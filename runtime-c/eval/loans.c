#include "eval/loans.h"

SP_PER_THREAD sp_value sp_loan[SP_LOAN_FLOATS + SP_MAX_LOAN * SP_FLOAT_WORDS];

__attribute__((noinline)) sp_value sp_copy_loan(void) {
  const sp_node *loan = sp_node_of((sp_value)sp_loan);
  sp_node *copy = sp_new_value(sp_symbol_of(loan), sp_size_of(loan));
  for (size_t index = 0; index < sp_size_of(loan); index++) {
    sp_value field = loan->field[index];
    if (field == sp_float_on_loan(index)) field = sp_new_float(sp_float_of(field));
    copy->field[index] = field;
  }
  return (sp_value)copy;
}
