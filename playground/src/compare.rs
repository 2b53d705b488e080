//! The view *Compare*: how two languages stand to each other.

use rxmatch::automata::{Nfa, Word, workbench};
use serde::{Deserialize, Serialize};

use crate::problem::Problem;
use crate::source::{self, Settings, Source};

const EXAMPLES: usize = 8;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    sources: [Source; 2],
    #[serde(flatten)]
    settings: Settings,
    /// A word to try on both.
    word: String,
    /// Whether the first is an exercise's key, so that the second has no say in Σ.
    is_exercise: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum Relation {
    Equal,
    FirstInside,
    SecondInside,
    Overlapping,
    Apart,
}

#[derive(Serialize)]
pub struct Answer {
    relation: Relation,
    /// A shortest word of both.
    shared: Option<String>,
    sides: [Side; 2],
    /// The note on an unstated Σ, if the verdict depends on one.
    assumed: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Side {
    /// A shortest word that the other lacks.
    only: Option<String>,
    /// Each is `None` if finding them blows up.
    accepted: Option<Vec<String>>,
    rejected: Option<Vec<String>>,
    accepts_word: bool,
    notes: Vec<String>,
}

pub fn answer(request: &Request) -> Result<Answer, Problem> {
    let loaded = request.settings.load(&request.sources.each_ref())?;
    let (first, second) = (&loaded.machines[0], &loaded.machines[1]);
    let text = |word: Option<Word>| word.map(|it| it.to_string());
    let only = [first.inclusion_counterexample(second)?, second.inclusion_counterexample(first)?];
    let shared = first.common_word(second)?;
    let relation = match (&only, &shared) {
        ([None, None], _) => Relation::Equal,
        ([None, _], _) => Relation::FirstInside,
        ([_, None], _) => Relation::SecondInside,
        (_, Some(_)) => Relation::Overlapping,
        (_, None) => Relation::Apart,
    };
    let samples = workbench::over_examples(&[first, second])?;
    let side = |index: usize| {
        let machine = &loaded.machines[index];
        Side {
            only: text(only[index].clone()),
            accepted: examples(&samples[index]),
            rejected: samples[index].complement().ok().and_then(|it| examples(&it)),
            accepts_word: machine.accepts(source::word(machine, &request.word).0),
            notes: source::notes(&loaded, index),
        }
    };
    let is_answer_s =
        request.is_exercise && loaded.sigma.matters_to[0] && !request.settings.has_alphabet();
    let assumed = (loaded.sigma.is_in_doubt() || is_answer_s).then(|| source::assumed(&loaded));
    Ok(Answer { relation, shared: text(shared), sides: [side(0), side(1)], assumed })
}

fn examples(machine: &Nfa) -> Option<Vec<String>> {
    machine.words().take(EXAMPLES).map(|word| Some(word.ok()?.to_string())).collect()
}
