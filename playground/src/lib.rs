//! Answers the playground's questions. A request and its answer are JSON, whose shapes
//! `page/protocol.ts` states for the other side. All matching, construction and layout is done here.

mod code;
mod compare;
mod drawing;
mod matching;
mod problem;
mod see;
mod source;
#[cfg(target_arch = "wasm32")]
mod wasm;

use serde::{Deserialize, Serialize};

use problem::Problem;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Request {
    Match(matching::Request),
    See(see::Request),
    Export(see::ExportRequest),
    Compare(compare::Request),
    Decode { bytes: Vec<u8> },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum Outcome<T> {
    Answer(T),
    Problem(Problem),
}

/// The JSON answer to a JSON `request`.
pub fn answer(request: &[u8]) -> String {
    match serde_json::from_slice(request) {
        Ok(Request::Match(request)) => json(matching::answer(&request)),
        Ok(Request::See(request)) => json(see::answer(&request)),
        Ok(Request::Export(request)) => json(see::export(&request)),
        Ok(Request::Compare(request)) => json(compare::answer(&request)),
        Ok(Request::Decode { bytes }) => json(source::decode(&bytes)),
        Err(error) => json::<()>(Err(Problem::new(format!("The request is malformed: {error}")))),
    }
}

fn json<T: Serialize>(result: Result<T, Problem>) -> String {
    let outcome = result.map_or_else(Outcome::Problem, Outcome::Answer);
    serde_json::to_string(&outcome).expect("every key is a string")
}
