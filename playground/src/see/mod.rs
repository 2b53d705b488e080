//! The view *See*: each stage on the way from a pattern to its minimal DFA, and back.

mod building;
mod elimination;
mod minimizing;
mod running;
mod story;
mod subsets;

use rxmatch::automata::workbench::{self, Loaded, Pace, Piece};
use rxmatch::automata::{Construction, Dfa, ErrorKind, Nfa, Reader};
use serde::{Deserialize, Serialize};

use crate::drawing::{Drawing, FileKind, Subject};
use crate::problem::{Problem, sentence};
use crate::source::{self, Settings, Source, Syntax};
use story::{Step, Story, Table};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Stage {
    Tree,
    Nfa,
    Subsets,
    Minimal,
    Pattern,
    Run,
    Lazy,
    /// Only the picture: of a machine as it is typed, or of an expression's minimal DFA.
    Glance,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Which {
    Nfa,
    Subsets,
    Minimal,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Rules {
    Thompson,
    Sipser,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    source: Source,
    #[serde(flatten)]
    settings: Settings,
    stage: Stage,
    rules: Rules,
    shows_dead: bool,
    /// The word to run, and on which machine.
    word: String,
    machine: Which,
    #[serde(default)]
    is_hurried: bool,
}

impl Request {
    fn pace(&self) -> Pace {
        if self.is_hurried { Pace::Hurried } else { Pace::Careful }
    }
}

#[derive(Deserialize)]
pub struct ExportRequest {
    #[serde(flatten)]
    shown: Request,
    /// Past the last, it is the last.
    frame: usize,
    file: FileKind,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Answer {
    steps: Vec<Step>,
    frames: Vec<Frame>,
    tape: Option<Vec<String>>,
    result: Option<String>,
    alphabet: String,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Frame {
    table: Table,
    drawing: Option<Drawing>,
    /// Why there is no drawing.
    excuse: Option<String>,
}

#[derive(Serialize)]
pub struct File {
    text: String,
    notes: Vec<String>,
}

pub fn answer(request: &Request) -> Result<Answer, Problem> {
    let pipeline = Pipeline::new(request)?;
    let Story { frames, steps, tape, result, notes } = pipeline.story()?;
    let frame = |story::Frame { subject, table }| match subject.draw(request.pace()) {
        Ok(drawing) => Frame { table, drawing: Some(drawing), excuse: None },
        Err(excuse) => Frame { table, drawing: None, excuse: Some(excuse) },
    };
    let loaded = &pipeline.loaded;
    let assumed = loaded.sigma.is_in_doubt().then(|| source::assumed(loaded));
    Ok(Answer {
        steps,
        frames: frames.into_iter().map(frame).collect(),
        tape,
        result,
        alphabet: pipeline.nfa.alphabet().to_string(),
        notes: source::notes(loaded, 0).into_iter().chain(assumed).chain(notes).collect(),
    })
}

pub fn export(request: &ExportRequest) -> Result<File, Problem> {
    let frames = Pipeline::new(&request.shown)?.story()?.frames;
    let subject = &frames[request.frame.min(frames.len() - 1)].subject;
    let notes = subject.warnings(request.file).iter().map(|it| sentence(it)).collect();
    Ok(File { text: subject.export(request.file)?, notes })
}

/// What every stage starts from.
struct Pipeline<'a> {
    request: &'a Request,
    loaded: Loaded,
    nfa: Nfa,
    /// How a textbook builds it, if one can.
    pieces: Option<Vec<Piece>>,
}

impl<'a> Pipeline<'a> {
    fn new(request: &'a Request) -> Result<Pipeline<'a>, Problem> {
        let Request { source, settings, .. } = request;
        let loaded = settings.load(&[source])?;
        let (mut nfa, mut pieces) = (loaded.machines[0].clone(), None);
        if source.syntax != Syntax::Machine {
            let is_sipser = request.rules == Rules::Sipser;
            let rules = if is_sipser { Construction::Sipser } else { Construction::Thompson };
            let reader = reader(&loaded, source).construction(rules);
            match workbench::construct(&reader, &source.text, source.notation(), story::MAX_ROWS) {
                Ok(built) => (nfa, pieces) = (built.0, Some(built.1)),
                Err(error) if error.kind() == ErrorKind::Unsupported => {}
                Err(error) => return Err(error.into()),
            }
            // A column for every other character of Unicode would only add a dead state.
            if !settings.has_alphabet() {
                nfa = workbench::over_symbols_read(&nfa)?;
            }
        }
        Ok(Pipeline { request, loaded, nfa, pieces })
    }

    /// The subset construction. A DFA that was typed is its own.
    fn dfa(&self) -> Result<Dfa, Problem> {
        match self.request.source.syntax == Syntax::Machine && self.nfa.is_deterministic() {
            true => Ok(Dfa::try_from(self.nfa.clone())?),
            false => Ok(subsets::construct(&self.nfa)?.0),
        }
    }

    fn story(&self) -> Result<Story, Problem> {
        let &Request { ref source, ref word, shows_dead, .. } = self.request;
        let is_machine = source.syntax == Syntax::Machine;
        match self.request.stage {
            Stage::Tree if is_machine => Err(Problem::new("A machine has no syntax tree.")
                .helped("The stage “Back to a pattern” finds a pattern for it.")),
            Stage::Tree => building::tree(&reader(&self.loaded, source), source),
            Stage::Nfa => Ok(building::nfa(&self.nfa, self.pieces.as_deref(), is_machine)),
            Stage::Subsets => subsets::in_full(&self.nfa, shows_dead),
            Stage::Lazy => subsets::lazily(&self.nfa, word),
            Stage::Minimal => minimizing::story(&self.dfa()?, shows_dead),
            Stage::Pattern => {
                let dfa = self.dfa()?;
                let minimal = dfa.minimize()?;
                // A machine that is already minimal keeps the names that it was typed with.
                let is_own = is_machine && dfa.state_count() == minimal.state_count();
                elimination::story(
                    if is_own { &dfa } else { &minimal },
                    source.notation(),
                    self.request.pace(),
                )
            }
            Stage::Run => Ok(match self.request.machine {
                Which::Nfa => running::story(&self.nfa, word, true),
                Which::Subsets => running::story(&*self.dfa()?, word, shows_dead),
                Which::Minimal => running::story(&*self.nfa.minimize()?, word, shows_dead),
            }),
            Stage::Glance => {
                let machine = match is_machine {
                    true => self.nfa.clone(),
                    false => workbench::renumbered(self.nfa.minimize()?.trim()),
                };
                Ok(Story::of(Subject::machine(&machine), Table::default(), Vec::new()))
            }
        }
    }
}

fn reader(loaded: &Loaded, source: &Source) -> Reader {
    loaded.reader.clone().perl(source.syntax == Syntax::Perl)
}
