//! The grammars, and their messages.

use sprite_formats::read;
use sprite_source::{Diagnostic, Source, Span};

use crate::harness::{dump, flat_function, link, link_block, link_icurry};

fn returning(expression: &str) -> String {
    link_block(&format!("(IBlock [] [] (IReturn {expression}))"))
}

snapshots! {
    literals_in_either_style: returning(
        r"(ICCall @Prelude/(,,,,,,,,,,,) [
      ILit (IInt (-1)), (ILit (IInt -123456789012345678901234567890)), ILit (IFloat 0.001),
      ILit (IFloat 1.0e-3), ILit (IFloat (-6.02e+23)), ILit (IFloat 1e100), ILit (IFloat 3),
      ILit (IFloat (-Infinity)), ILit (IChar '\00'), ILit (IChar '\ESC'), ILit (IChar 'λ'),
      ILit (IChar '\'')])"
    ),
    comments_qualified_words_and_few_parentheses: link_icurry(
        "-- größe\nICurry.Types.IProg \"M\" {- a {- nested -} comment -} [] []\n\
         [IFunction @main 0 Public [] (IFuncBody ((IBlock [] [] (IExempt))))]"
    ),
    every_flatcurry_declaration: dump("M.fcy", r#"(Prog "M" ["Prelude"]
  [TypeSyn @S Public [0] (TVar 0),
   (Type @T Private [(0,KArrow (KArrow KStar KStar) KStar)] [(Cons @C 1 Public [TVar 0])])]
  [Func @+++ 1 Public (ForallType [(0,KStar)] (FuncType (FuncType (TVar 0) (TVar 0)) (TCons @T [TVar 0])))
     (External [])]
  [Op @+++ InfixrOp 5])"#),
    typed_bindings_of_front_end_3: dump("M.fcy", &flat_function(
        "Free [(3,TVar 0)] (Let [(4,(TVar 0),(Or (Var 1) (Var 3)))] (Typed (Var 4) (TVar 0)))"
    )),
    cut_off_between_tokens: link_icurry("(IProg \"M\" [] [] [(IFunction @main 0 Public [] (IFuncBody"),
    cut_off_in_a_word: link_icurry("(IProg \"M\" [] [] [(IFunction @main 0 Publ"),
    cut_off_in_a_string: link(&[("M.fcy", "Prog \"M\" [\"Prel")]),
    unknown_word: returning("(ICall @f [])"),
    wrong_token_in_flatcurry: dump("M.fcy", &flat_function("Var 'x'")),
    stray_character: returning("(IVar \u{1B}1)"),
    unknown_escape: returning(r"(ILit (IChar '\q'))"),
    two_characters: returning("(ILit (IChar 'ab'))"),
    number_too_large: returning("(IVar 99999999999999999999)"),
    unclosed_comment: link_icurry("{- (IProg \"M\" [] [] [])"),
    text_after_the_module: link_icurry("(IProg \"M\" [] [] []))"),
    empty_file: link_icurry("\n"),
    interface_given: link_icurry("interface M where {\nmain 0 :: Prelude.Int\n}"),
    flatcurry_given_as_icurry: link_icurry("Prog \"M\" [] [] [] []"),
    icurry_given_as_flatcurry: link(&[("M.fcy", "(IProg \"M\" [] [] [])")]),
    one_declaration_alone: link_icurry("(IDataType @T [])"),
}

#[test]
fn a_long_line_is_shown_through_a_window() {
    let text = format!("first\n{}HERE{}", "ä".repeat(500_000), "ö".repeat(500_000));
    let start = text.find("HERE").unwrap();
    let error =
        Diagnostic::error("cause").at(&Source::new("M.icy", text), Span::new(start, start + 4));
    let plain = error.render(false);
    assert!(
        plain.contains("M.icy:2:500001") && plain.contains("äHEREö"),
        "{plain}"
    );
    assert!(plain.chars().count() < 250, "{plain}");
    assert!(!plain.contains('\x1B') && error.render(true).contains('\x1B'));
}

#[test]
fn every_prefix_of_a_module_is_refused_with_a_place() {
    let icurry = r#"(IProg "M" ["Prelude"] [] [(IFunction ("M","gr\246ße",0) 0 Public [] (IFuncBody (IBlock [] [] (IReturn (IOr (ILit (IChar '\^\')) (ILit (IFloat (-1.5e+3))))))))])"#;
    assert!(read::icurry(&Source::new("M.icy", icurry)).is_ok());
    for (length, _) in icurry.char_indices() {
        let error = read::icurry(&Source::new("M.icy", &icurry[..length])).unwrap_err();
        assert!(error.render(false).contains("M.icy:1:"), "{error}");
    }
}
