//! The one review that every machine gets after it is read, whatever its format.
//!
//! A reader takes whatever it does not understand for a name. The machine that results is sound, and
//! is not the one that was meant. It shows in a few ways, each of which gets a note here: a name looks
//! like notation, two names are nearly one, the start or an accept state is in no move, or no state
//! accepts.

use super::context::{Context, Naming, Place};
use crate::automata::machine::Nfa;
use crate::automata::names::mention;
use crate::automata::signs::{self, only_char};
use crate::hash::FastMap;

const FOR_ANY_SYMBOL: [&str; 9] =
    ["Σ", "∑", "sigma", "any", "all", "else", "other", "otherwise", "default"];
const FOR_NO_SYMBOL: [&str; 7] = ["empty", "null", "nil", "none", "lamda", "epsilion", "∅"];

pub(super) fn review(nfa: &Nfa, context: &mut Context<'_>) {
    if context.is_saved {
        return;
    }
    review_symbols(nfa, context);
    review_names(nfa, context);
    review_ends(nfa, context);
}

fn review_symbols(nfa: &Nfa, context: &mut Context<'_>) {
    let mut symbols: Vec<(Place, String)> =
        context.symbols.drain().map(|it| (it.1, it.0)).collect();
    symbols.sort();
    let letters = || nfa.alphabet.labels().iter().map(|it| only_char(it).unwrap_or('?'));
    for (place, symbol) in symbols {
        let is_among = |words: &[&str]| words.iter().any(|it| it.eq_ignore_ascii_case(&symbol));
        let is_e = |c: char| "eE".contains(c) && signs::may_be_epsilon(c, letters());
        let is_spelt_by_others = symbol.chars().nth(1).is_some()
            && !context.lists_alphabet
            && symbol.chars().all(|c| nfa.alphabet.lists(c));
        let cure = if signs::means_epsilon(&symbol) {
            "for ε-moves, leave it out of the alphabet"
        } else if is_among(&FOR_NO_SYMBOL) || only_char(&symbol).is_some_and(is_e) {
            "write ε for an ε-move"
        } else if is_among(&FOR_ANY_SYMBOL) {
            "list the symbols that it stands for"
        } else if is_spelt_by_others {
            "write a choice with commas, and give a sequence a state after each symbol"
        } else if is_notation(&symbol) {
            "give each symbol a move of its own, or put it in double quotes if it is one"
        } else {
            continue;
        };
        context.note_at(place, &format!("{} is read as one symbol; {cure}", mention(&symbol)));
    }
}

/// Whether a label of several characters is anything but a word or a few, such as `coin` or `key-up`.
pub(super) fn is_notation(label: &str) -> bool {
    let is_word = |word: &str| {
        word.chars().nth(1).is_some()
            && word.chars().all(|c| c.is_alphanumeric() || c == '_')
            && !["or", "and", "not"].contains(&word)
    };
    only_char(label).is_none() && !label.split([' ', '-']).all(is_word)
}

fn review_names(nfa: &Nfa, context: &mut Context<'_>) {
    let mut spellings = FastMap::default();
    for (state, (place, is_free_text)) in context.states.clone().into_iter().enumerate() {
        let name = nfa.name(state);
        if is_free_text && !is_plain_name(&name) {
            let cure = "write one move to a line, or put the name in double quotes if it is one";
            context
                .note_at(place, &format!("{} is read as a state's name; {cure}", mention(&name)));
        } else if context.naming == Naming::Mentioned
            && name.chars().nth(1).is_some()
            && let Some(twin) = spellings.insert(spelling(&name), state)
        {
            let (name, twin) = (mention(&name), mention(&nfa.name(twin)));
            context.note_at(
                place,
                &format!("{name} and {twin} are two states; spell them alike if they are one"),
            );
        }
    }
}

/// Whether `name` is like `q0`, `q'`, `seen-a`, `∅`, or a set or tuple of those.
fn is_plain_name(name: &str) -> bool {
    let mut depth = 0_usize;
    let fits = |c: char| match c {
        '{' | '(' | '[' => {
            depth += 1;
            true
        }
        '}' | ')' | ']' => depth.checked_sub(1).map(|less| depth = less).is_some(),
        ',' => depth > 0,
        _ => c.is_alphanumeric() || "_'′’∅-. ".contains(c),
    };
    let is_aside = name.starts_with('(') && !name.contains(',') || name.contains(" (");
    name.chars().all(fits) && depth == 0 && !is_aside && name.trim_matches(['-', '.']) == name
}

/// What `q0`, `Q0`, `q_0`, `q_{0}` and `q₀` have in common.
fn spelling(name: &str) -> String {
    let plain = name.chars().map(|c| signs::subscript_digit(c).unwrap_or(signs::upright(c)));
    plain.filter(|&c| !"_{} ".contains(c)).flat_map(char::to_lowercase).collect()
}

fn review_ends(nfa: &Nfa, context: &mut Context<'_>) {
    let mut is_in_move = vec![nfa.state_count() == 1; nfa.state_count()];
    for (from, _, to) in nfa.transitions() {
        (is_in_move[from], is_in_move[to]) = (true, true);
    }
    for state in (0..nfa.state_count()).filter(|&state| !is_in_move[state]) {
        let role = match state == nfa.start() {
            true => "start",
            false if nfa.is_accepting(state) => "accept",
            false => continue,
        };
        let Some(&(place, _)) = context.states.get(state) else { continue };
        let (name, cure) = (mention(&nfa.name(state)), "check its spelling, or add its moves");
        context.note_at(place, &format!("the {role} state {name} is in no move; {cure}"));
    }
    if nfa.accept_states().next().is_none() {
        let note = format!("no state accepts, so every word is rejected; {}", context.accept_cure);
        context.note_at(Place::Nowhere, &note);
    }
}

/// Notes a line that was passed over as a title, if it mentions one of the states.
pub(super) fn review_title(nfa: &Nfa, line: usize, title: &str, context: &mut Context<'_>) {
    let words = title.split(|c: char| !c.is_alphanumeric() && c != '_').take(50);
    // A lone letter or a number may well be part of a real title.
    let is_name_like = |word: &&str| {
        word.contains(char::is_alphabetic) && word.contains(|c: char| c.is_numeric())
            || ["accept", "final", "->", "→"].iter().any(|it| title.to_lowercase().contains(it))
    };
    if let Some(name) = words.filter(is_name_like).find(|word| nfa.state(word).is_some()) {
        let note = format!(
            "this is taken for a title, though it mentions the state {}; write a move, a line such \
            as accept: q, or # before a remark",
            mention(name)
        );
        context.note_at(Place::Line(line), &note);
    }
}
