//! The answers to requests. `sprite_ide` knows each module, and these join modules and speak the protocol.

mod actions;
mod choices;
mod completion;
mod context;
mod hover;
mod navigation;
mod rename;
mod symbols;

use context::Answer;
pub use context::{Context, Failure};
use lsp_server::ErrorCode;
use lsp_types::{self as lsp, LspRequestMethod as Method};
use serde_json::Value;

impl Context<'_> {
    pub fn answer(self, method: Method, params: Value) -> Answer<Value> {
        match method {
            Method::TextDocumentHover => self.with::<lsp::HoverRequest>(params, hover::hover),
            Method::TextDocumentDefinition => {
                self.with::<lsp::DefinitionRequest>(params, navigation::definition)
            }
            Method::TextDocumentReferences => {
                self.with::<lsp::ReferencesRequest>(params, navigation::references)
            }
            Method::TextDocumentDocumentHighlight => {
                self.with::<lsp::DocumentHighlightRequest>(params, navigation::highlights)
            }
            Method::TextDocumentPrepareRename => {
                self.with::<lsp::PrepareRenameRequest>(params, rename::prepare)
            }
            Method::TextDocumentRename => self.with::<lsp::RenameRequest>(params, rename::rename),
            Method::TextDocumentCompletion => {
                self.with::<lsp::CompletionRequest>(params, completion::complete)
            }
            Method::CompletionItemResolve => {
                self.with::<lsp::CompletionResolveRequest>(params, completion::resolve)
            }
            Method::TextDocumentDocumentSymbol => {
                self.with::<lsp::DocumentSymbolRequest>(params, symbols::symbols)
            }
            Method::TextDocumentCodeAction => {
                self.with::<lsp::CodeActionRequest>(params, actions::actions)
            }
            _ => Err(Failure::new(
                ErrorCode::MethodNotFound,
                format!("there is no method `{}`", method.as_str()),
            )),
        }
    }

    fn with<R: lsp::Request>(
        self,
        params: Value,
        answer: fn(Self, R::Params) -> Answer<R::Result>,
    ) -> Answer<Value> {
        let params = serde_json::from_value(params);
        let params = params.map_err(|it| Failure::new(ErrorCode::InvalidParams, it.to_string()))?;
        Ok(serde_json::json!(answer(self, params)?))
    }
}
