// auto-generated: "lalrpop 0.23.2"
// sha3: 41527efcb8824983e2112287f4fdcfb1f35f76a9b3f9ab45f0bb9a854aac7a1b
// features: 
use crate::syntax::ast::{Ast, ClassItem, Group, Kind, Char, Named, Operator, Pattern, Quantifier, FlagChange, Atom};
use crate::syntax::error::Fault;
use crate::syntax::lexer::Token;
#[allow(unused_extern_crates)]
extern crate lalrpop_util as __lalrpop_util;
#[allow(unused_imports)]
use self::__lalrpop_util::state_machine as __state_machine;
#[allow(unused_extern_crates)]
extern crate alloc;

#[rustfmt::skip]
#[allow(explicit_outlives_requirements, non_snake_case, non_camel_case_types, unused_mut, unused_variables, unused_imports, unused_parens, clippy::needless_lifetimes, clippy::type_complexity, clippy::needless_return, clippy::too_many_arguments, clippy::match_single_binding, clippy::clone_on_copy, clippy::unit_arg)]
mod __parse__Alternation {

    use crate::syntax::ast::{Ast, ClassItem, Group, Kind, Char, Named, Operator, Pattern, Quantifier, FlagChange, Atom};
    use crate::syntax::error::Fault;
    use crate::syntax::lexer::Token;
    #[allow(unused_extern_crates)]
    extern crate lalrpop_util as __lalrpop_util;
    #[allow(unused_imports)]
    use self::__lalrpop_util::state_machine as __state_machine;
    #[allow(unused_extern_crates)]
    extern crate alloc;
    use super::__ToTriple;
    #[allow(dead_code)]
    pub(crate) enum __Symbol<'p>
     {
        Variant0(Atom<'p>),
        Variant1(FlagChange),
        Variant2(Quantifier),
        Variant3(Group<'p>),
        Variant4(Token<'p>),
        Variant5(bool),
        Variant6(Char),
        Variant7(Named<'p>),
        Variant8(Operator),
        Variant9(usize),
        Variant10(Pattern<'p>),
        Variant11(Ast<ClassItem<'p>>),
        Variant12(Vec<Pattern<'p>>),
        Variant13(alloc::vec::Vec<Pattern<'p>>),
        Variant14(alloc::vec::Vec<Ast<ClassItem<'p>>>),
    }
    const __ACTION: &[i8] = &[
        // State 0
        14, 15, 0, 3, 0, -7, 4, 0, 0, 0, 0, 0,
        // State 1
        14, 15, 0, 3, -8, -8, 4, 0, 0, 0, 0, 0,
        // State 2
        14, 15, 0, 3, -7, -7, 4, 0, 0, 0, 0, 0,
        // State 3
        0, 0, 0, 0, 0, 0, 4, -29, 0, 23, 24, -29,
        // State 4
        14, 15, 0, 3, -7, -7, 4, 0, 0, 0, 0, 0,
        // State 5
        0, 0, 0, 0, 0, 0, 4, -30, 0, 23, 24, -30,
        // State 6
        0, 0, 0, 0, 0, 0, 4, -29, 0, 23, 24, -29,
        // State 7
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        // State 8
        -26, -26, -26, -26, -26, -26, -26, 0, 0, 0, 0, 0,
        // State 9
        0, 0, 0, 0, -3, 5, 0, 0, 0, 0, 0, 0,
        // State 10
        0, 0, 0, 0, -5, -5, 0, 0, 0, 0, 0, 0,
        // State 11
        -13, -13, 0, -13, -13, -13, -13, 0, 0, 0, 0, 0,
        // State 12
        -10, -10, 17, -10, -10, -10, -10, 0, 0, 0, 0, 0,
        // State 13
        -25, -25, -25, -25, -25, -25, -25, 0, 0, 0, 0, 0,
        // State 14
        -9, -9, 0, -9, -9, -9, -9, 0, 0, 0, 0, 0,
        // State 15
        -14, -14, 0, -14, -14, -14, -14, 0, 0, 0, 0, 0,
        // State 16
        -28, -28, -28, -28, -28, -28, -28, 0, 0, 0, 0, 0,
        // State 17
        0, 0, 0, 0, 26, 0, 0, 0, 0, 0, 0, 0,
        // State 18
        0, 0, 0, 0, 0, 0, -18, -18, 0, -18, -18, -18,
        // State 19
        0, 0, 0, 0, 0, 0, -21, -21, 0, -21, -21, -21,
        // State 20
        0, 0, 0, 0, 0, 0, 0, 28, 0, 0, 0, 7,
        // State 21
        0, 0, 0, 0, 0, 0, 0, -23, 0, 0, 0, -23,
        // State 22
        0, 0, 0, 0, 0, 0, -15, -15, 29, -15, -15, -15,
        // State 23
        0, 0, 0, 0, 0, 0, -17, -17, 0, -17, -17, -17,
        // State 24
        0, 0, 0, 0, -6, -6, 0, 0, 0, 0, 0, 0,
        // State 25
        -27, -27, -27, -27, -27, -27, -27, 0, 0, 0, 0, 0,
        // State 26
        0, 0, 0, 0, 0, 0, -22, -22, 0, -22, -22, -22,
        // State 27
        -4, -4, -4, -4, -4, -4, -4, -4, 0, -4, -4, -4,
        // State 28
        0, 0, 0, 0, 0, 0, 0, 0, 0, 31, 0, 0,
        // State 29
        0, 0, 0, 0, 0, 0, 0, -24, 0, 0, 0, -24,
        // State 30
        0, 0, 0, 0, 0, 0, -16, -16, 0, -16, -16, -16,
    ];
    fn __action(state: i8, integer: usize) -> i8 {
        __ACTION[(state as usize) * 12 + integer]
    }
    const __EOF_ACTION: &[i8] = &[
        // State 0
        -7,
        // State 1
        -8,
        // State 2
        0,
        // State 3
        0,
        // State 4
        -7,
        // State 5
        0,
        // State 6
        0,
        // State 7
        -31,
        // State 8
        -26,
        // State 9
        -3,
        // State 10
        -5,
        // State 11
        -13,
        // State 12
        -10,
        // State 13
        -25,
        // State 14
        -9,
        // State 15
        -14,
        // State 16
        -28,
        // State 17
        0,
        // State 18
        0,
        // State 19
        0,
        // State 20
        0,
        // State 21
        0,
        // State 22
        0,
        // State 23
        0,
        // State 24
        -6,
        // State 25
        -27,
        // State 26
        0,
        // State 27
        -4,
        // State 28
        0,
        // State 29
        0,
        // State 30
        0,
    ];
    fn __goto(state: i8, nt: usize) -> i8 {
        match nt {
            2 => match state {
                2 => 17,
                _ => 7,
            },
            3 => match state {
                3 | 5..=6 => 18,
                _ => 8,
            },
            4 => 9,
            5 => match state {
                4 => 24,
                _ => 10,
            },
            6 => match state {
                1 => 15,
                _ => 11,
            },
            8 => 1,
            9 => match state {
                5 => 26,
                _ => 19,
            },
            11 => 5,
            12 => 20,
            13 => 12,
            14 => match state {
                6 => 29,
                _ => 21,
            },
            _ => 0,
        }
    }
    #[allow(clippy::needless_raw_string_hashes)]
    const __TERMINAL: &[&str] = &[
        r###"atom"###,
        r###"flags"###,
        r###"quantifier"###,
        r###""(""###,
        r###"")""###,
        r###""|""###,
        r###""[""###,
        r###""]""###,
        r###""-""###,
        r###"member"###,
        r###"named"###,
        r###"operator"###,
    ];
    fn __expected_tokens(__state: i8) -> alloc::vec::Vec<alloc::string::String> {
        __TERMINAL.iter().enumerate().filter_map(|(index, terminal)| {
            let next_state = __action(__state, index);
            if next_state == 0 {
                None
            } else {
                Some(alloc::string::ToString::to_string(terminal))
            }
        }).collect()
    }
    fn __expected_tokens_from_states<
        'p,
    >(
        __states: &[i8],
        _: core::marker::PhantomData<(&'p ())>,
    ) -> alloc::vec::Vec<alloc::string::String>
    {
        __TERMINAL.iter().enumerate().filter_map(|(index, terminal)| {
            if __accepts(None, __states, Some(index), core::marker::PhantomData::<(&())>) {
                Some(alloc::string::ToString::to_string(terminal))
            } else {
                None
            }
        }).collect()
    }
    struct __StateMachine<'p>
    where 
    {
        nest_limit: u32,
        __phantom: core::marker::PhantomData<(&'p ())>,
    }
    impl<'p> __state_machine::ParserDefinition for __StateMachine<'p>
    where 
    {
        type Location = usize;
        type Error = Fault;
        type Token = Token<'p>;
        type TokenIndex = usize;
        type Symbol = __Symbol<'p>;
        type Success = Pattern<'p>;
        type StateIndex = i8;
        type Action = i8;
        type ReduceIndex = i8;
        type NonterminalIndex = usize;

        #[inline]
        fn start_location(&self) -> Self::Location {
              Default::default()
        }

        #[inline]
        fn start_state(&self) -> Self::StateIndex {
              0
        }

        #[inline]
        fn token_to_index(&self, token: &Self::Token) -> Option<usize> {
            __token_to_integer(token, core::marker::PhantomData::<(&())>)
        }

        #[inline]
        fn action(&self, state: i8, integer: usize) -> i8 {
            __action(state, integer)
        }

        #[inline]
        fn error_action(&self, state: i8) -> i8 {
            __action(state, 12 - 1)
        }

        #[inline]
        fn eof_action(&self, state: i8) -> i8 {
            __EOF_ACTION[state as usize]
        }

        #[inline]
        fn goto(&self, state: i8, nt: usize) -> i8 {
            __goto(state, nt)
        }

        fn token_to_symbol(&self, token_index: usize, token: Self::Token) -> Self::Symbol {
            __token_to_symbol(token_index, token, core::marker::PhantomData::<(&())>)
        }

        fn expected_tokens(&self, state: i8) -> alloc::vec::Vec<alloc::string::String> {
            __expected_tokens(state)
        }

        fn expected_tokens_from_states(&self, states: &[i8]) -> alloc::vec::Vec<alloc::string::String> {
            __expected_tokens_from_states(states, core::marker::PhantomData::<(&())>)
        }

        #[inline]
        fn uses_error_recovery(&self) -> bool {
            false
        }

        #[inline]
        fn error_recovery_symbol(
            &self,
            recovery: __state_machine::ErrorRecovery<Self>,
        ) -> Self::Symbol {
            panic!("error recovery not enabled for this grammar")
        }

        fn reduce(
            &mut self,
            action: i8,
            start_location: Option<&Self::Location>,
            states: &mut alloc::vec::Vec<i8>,
            symbols: &mut alloc::vec::Vec<__state_machine::SymbolTriple<Self>>,
        ) -> Option<__state_machine::ParseResult<Self>> {
            __reduce(
                self.nest_limit,
                action,
                start_location,
                states,
                symbols,
                core::marker::PhantomData::<(&())>,
            )
        }

        fn simulate_reduce(&self, action: i8) -> __state_machine::SimulatedReduce<Self> {
            __simulate_reduce(action, core::marker::PhantomData::<(&())>)
        }
    }
    fn __token_to_integer<
        'p,
    >(
        __token: &Token<'p>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> Option<usize>
    {
        #[warn(unused_variables)]
        match __token {
            Token::Atom(_) if true => Some(0),
            Token::Flags(_) if true => Some(1),
            Token::Quantifier(_) if true => Some(2),
            Token::Open(_) if true => Some(3),
            Token::Close if true => Some(4),
            Token::Bar if true => Some(5),
            Token::OpenClass(_) if true => Some(6),
            Token::CloseClass if true => Some(7),
            Token::Dash if true => Some(8),
            Token::Member(_) if true => Some(9),
            Token::Named(_) if true => Some(10),
            Token::Operator(_) if true => Some(11),
            _ => None,
        }
    }
    fn __token_to_symbol<
        'p,
    >(
        __token_index: usize,
        __token: Token<'p>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> __Symbol<'p>
    {
        #[allow(clippy::manual_range_patterns)]match __token_index {
            0 => match __token {
                Token::Atom(__tok0) if true => __Symbol::Variant0(__tok0),
                _ => unreachable!(),
            },
            1 => match __token {
                Token::Flags(__tok0) if true => __Symbol::Variant1(__tok0),
                _ => unreachable!(),
            },
            2 => match __token {
                Token::Quantifier(__tok0) if true => __Symbol::Variant2(__tok0),
                _ => unreachable!(),
            },
            3 => match __token {
                Token::Open(__tok0) if true => __Symbol::Variant3(__tok0),
                _ => unreachable!(),
            },
            4 | 5 | 7 | 8 => __Symbol::Variant4(__token),
            6 => match __token {
                Token::OpenClass(__tok0) if true => __Symbol::Variant5(__tok0),
                _ => unreachable!(),
            },
            9 => match __token {
                Token::Member(__tok0) if true => __Symbol::Variant6(__tok0),
                _ => unreachable!(),
            },
            10 => match __token {
                Token::Named(__tok0) if true => __Symbol::Variant7(__tok0),
                _ => unreachable!(),
            },
            11 => match __token {
                Token::Operator(__tok0) if true => __Symbol::Variant8(__tok0),
                _ => unreachable!(),
            },
            _ => unreachable!(),
        }
    }
    fn __simulate_reduce<
        'p,
    >(
        __reduce_index: i8,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> __state_machine::SimulatedReduce<__StateMachine<'p>>
    {
        match __reduce_index {
            0 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 0,
                    nonterminal_produced: 0,
                }
            }
            1 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 0,
                    nonterminal_produced: 1,
                }
            }
            2 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 2,
                }
            }
            3 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 3,
                    nonterminal_produced: 3,
                }
            }
            4 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 4,
                }
            }
            5 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 3,
                    nonterminal_produced: 4,
                }
            }
            6 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 0,
                    nonterminal_produced: 5,
                }
            }
            7 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 5,
                }
            }
            8 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 6,
                }
            }
            9 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 6,
                }
            }
            10 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 0,
                    nonterminal_produced: 7,
                }
            }
            11 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 7,
                }
            }
            12 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 8,
                }
            }
            13 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 2,
                    nonterminal_produced: 8,
                }
            }
            14 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 9,
                }
            }
            15 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 3,
                    nonterminal_produced: 9,
                }
            }
            16 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 9,
                }
            }
            17 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 9,
                }
            }
            18 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 0,
                    nonterminal_produced: 10,
                }
            }
            19 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 10,
                }
            }
            20 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 11,
                }
            }
            21 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 2,
                    nonterminal_produced: 11,
                }
            }
            22 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 12,
                }
            }
            23 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 3,
                    nonterminal_produced: 12,
                }
            }
            24 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 13,
                }
            }
            25 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 13,
                }
            }
            26 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 3,
                    nonterminal_produced: 13,
                }
            }
            27 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 2,
                    nonterminal_produced: 13,
                }
            }
            28 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 0,
                    nonterminal_produced: 14,
                }
            }
            29 => {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop: 1,
                    nonterminal_produced: 14,
                }
            }
            30 => __state_machine::SimulatedReduce::Accept,
            _ => panic!("invalid reduction index {__reduce_index}")
        }
    }
    pub struct AlternationParser {
        _priv: (),
    }

    impl Default for AlternationParser { fn default() -> Self { Self::new() } }
    impl AlternationParser {
        pub fn new() -> AlternationParser {
            AlternationParser {
                _priv: (),
            }
        }

        #[allow(dead_code)]
        pub fn parse<
            'p,
            __TOKEN: __ToTriple<'p, >,
            __TOKENS: IntoIterator<Item=__TOKEN>,
        >(
            &self,
            nest_limit: u32,
            __tokens0: __TOKENS,
        ) -> Result<Pattern<'p>, __lalrpop_util::ParseError<usize, Token<'p>, Fault>>
        {
            let __tokens = __tokens0.into_iter();
            let mut __tokens = __tokens.map(|t| __ToTriple::to_triple(t));
            __state_machine::Parser::drive(
                __StateMachine {
                    nest_limit,
                    __phantom: core::marker::PhantomData::<(&())>,
                },
                __tokens,
            )
        }
    }
    fn __accepts<
        'p,
    >(
        __error_state: Option<i8>,
        __states: &[i8],
        __opt_integer: Option<usize>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> bool
    {
        let mut __states = __states.to_vec();
        __states.extend(__error_state);
        loop {
            let mut __states_len = __states.len();
            let __top = __states[__states_len - 1];
            let __action = match __opt_integer {
                None => __EOF_ACTION[__top as usize],
                Some(__integer) => __action(__top, __integer),
            };
            if __action == 0 { return false; }
            if __action > 0 { return true; }
            let (__to_pop, __nt) = match __simulate_reduce(-(__action + 1), core::marker::PhantomData::<(&())>) {
                __state_machine::SimulatedReduce::Reduce {
                    states_to_pop, nonterminal_produced
                } => (states_to_pop, nonterminal_produced),
                __state_machine::SimulatedReduce::Accept => return true,
            };
            __states_len -= __to_pop;
            __states.truncate(__states_len);
            let __top = __states[__states_len - 1];
            let __next_state = __goto(__top, __nt);
            __states.push(__next_state);
        }
    }
    fn __reduce<
        'p,
    >(
        nest_limit: u32,
        __action: i8,
        __lookahead_start: Option<&usize>,
        __states: &mut alloc::vec::Vec<i8>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> Option<Result<Pattern<'p>,__lalrpop_util::ParseError<usize, Token<'p>, Fault>>>
    {
        let (__pop_states, __nonterminal) = match __action {
            0 => {
                __reduce0(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            1 => {
                __reduce1(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            2 => {
                // Alternation = Branches => ActionFn(42);
                let __sym0 = __pop_Variant12(__symbols);
                let __start = __sym0.0.clone();
                let __end = __sym0.2.clone();
                let __nt = match super::__action42::<>(nest_limit, __sym0) {
                    Ok(v) => v,
                    Err(e) => return Some(Err(e)),
                };
                __symbols.push((__start, __Symbol::Variant10(__nt), __end));
                (1, 2)
            }
            3 => {
                // Bracket = "[", Operation, "]" => ActionFn(43);
                assert!(__symbols.len() >= 3);
                let __sym2 = __pop_Variant4(__symbols);
                let __sym1 = __pop_Variant11(__symbols);
                let __sym0 = __pop_Variant5(__symbols);
                let __start = __sym0.0.clone();
                let __end = __sym2.2.clone();
                let __nt = match super::__action43::<>(nest_limit, __sym0, __sym1, __sym2) {
                    Ok(v) => v,
                    Err(e) => return Some(Err(e)),
                };
                __symbols.push((__start, __Symbol::Variant11(__nt), __end));
                (3, 3)
            }
            4 => {
                __reduce4(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            5 => {
                __reduce5(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            6 => {
                // Concat =  => ActionFn(55);
                let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
                let __end = __start.clone();
                let __nt = match super::__action55::<>(nest_limit, &__start, &__end) {
                    Ok(v) => v,
                    Err(e) => return Some(Err(e)),
                };
                __symbols.push((__start, __Symbol::Variant10(__nt), __end));
                (0, 5)
            }
            7 => {
                // Concat = Item+ => ActionFn(56);
                let __sym0 = __pop_Variant13(__symbols);
                let __start = __sym0.0.clone();
                let __end = __sym0.2.clone();
                let __nt = match super::__action56::<>(nest_limit, __sym0) {
                    Ok(v) => v,
                    Err(e) => return Some(Err(e)),
                };
                __symbols.push((__start, __Symbol::Variant10(__nt), __end));
                (1, 5)
            }
            8 => {
                __reduce8(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            9 => {
                __reduce9(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            10 => {
                __reduce10(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            11 => {
                __reduce11(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            12 => {
                __reduce12(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            13 => {
                __reduce13(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            14 => {
                __reduce14(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            15 => {
                __reduce15(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            16 => {
                __reduce16(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            17 => {
                __reduce17(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            18 => {
                __reduce18(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            19 => {
                __reduce19(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            20 => {
                __reduce20(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            21 => {
                __reduce21(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            22 => {
                __reduce22(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            23 => {
                // Operation = Operation, operator, Union => ActionFn(49);
                assert!(__symbols.len() >= 3);
                let __sym2 = __pop_Variant11(__symbols);
                let __sym1 = __pop_Variant8(__symbols);
                let __sym0 = __pop_Variant11(__symbols);
                let __start = __sym0.0.clone();
                let __end = __sym2.2.clone();
                let __nt = match super::__action49::<>(nest_limit, __sym0, __sym1, __sym2) {
                    Ok(v) => v,
                    Err(e) => return Some(Err(e)),
                };
                __symbols.push((__start, __Symbol::Variant11(__nt), __end));
                (3, 12)
            }
            24 => {
                __reduce24(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            25 => {
                __reduce25(nest_limit, __lookahead_start, __symbols, core::marker::PhantomData::<(&())>)
            }
            26 => {
                // Repeatable = "(", Alternation, ")" => ActionFn(52);
                assert!(__symbols.len() >= 3);
                let __sym2 = __pop_Variant4(__symbols);
                let __sym1 = __pop_Variant10(__symbols);
                let __sym0 = __pop_Variant3(__symbols);
                let __start = __sym0.0.clone();
                let __end = __sym2.2.clone();
                let __nt = match super::__action52::<>(nest_limit, __sym0, __sym1, __sym2) {
                    Ok(v) => v,
                    Err(e) => return Some(Err(e)),
                };
                __symbols.push((__start, __Symbol::Variant10(__nt), __end));
                (3, 13)
            }
            27 => {
                // Repeatable = Repeatable, quantifier => ActionFn(53);
                assert!(__symbols.len() >= 2);
                let __sym1 = __pop_Variant2(__symbols);
                let __sym0 = __pop_Variant10(__symbols);
                let __start = __sym0.0.clone();
                let __end = __sym1.2.clone();
                let __nt = match super::__action53::<>(nest_limit, __sym0, __sym1) {
                    Ok(v) => v,
                    Err(e) => return Some(Err(e)),
                };
                __symbols.push((__start, __Symbol::Variant10(__nt), __end));
                (2, 13)
            }
            28 => {
                // Union =  => ActionFn(57);
                let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
                let __end = __start.clone();
                let __nt = match super::__action57::<>(nest_limit, &__start, &__end) {
                    Ok(v) => v,
                    Err(e) => return Some(Err(e)),
                };
                __symbols.push((__start, __Symbol::Variant11(__nt), __end));
                (0, 14)
            }
            29 => {
                // Union = Member+ => ActionFn(58);
                let __sym0 = __pop_Variant14(__symbols);
                let __start = __sym0.0.clone();
                let __end = __sym0.2.clone();
                let __nt = match super::__action58::<>(nest_limit, __sym0) {
                    Ok(v) => v,
                    Err(e) => return Some(Err(e)),
                };
                __symbols.push((__start, __Symbol::Variant11(__nt), __end));
                (1, 14)
            }
            30 => {
                // __Alternation = Alternation => ActionFn(0);
                let __sym0 = __pop_Variant10(__symbols);
                let __start = __sym0.0.clone();
                let __end = __sym0.2.clone();
                let __nt = super::__action0::<>(nest_limit, __sym0);
                return Some(Ok(__nt));
            }
            _ => panic!("invalid action code {__action}")
        };
        let __states_len = __states.len();
        __states.truncate(__states_len - __pop_states);
        let __state = *__states.last().unwrap();
        let __next_state = __goto(__state, __nonterminal);
        __states.push(__next_state);
        None
    }
    #[inline(never)]
    fn __symbol_type_mismatch() -> ! {
        panic!("symbol type mismatch")
    }
    fn __pop_Variant11<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Ast<ClassItem<'p>>, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant11(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant0<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Atom<'p>, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant0(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant6<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Char, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant6(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant1<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, FlagChange, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant1(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant3<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Group<'p>, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant3(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant7<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Named<'p>, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant7(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant8<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Operator, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant8(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant10<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Pattern<'p>, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant10(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant2<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Quantifier, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant2(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant4<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Token<'p>, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant4(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant12<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, Vec<Pattern<'p>>, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant12(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant14<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, alloc::vec::Vec<Ast<ClassItem<'p>>>, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant14(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant13<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, alloc::vec::Vec<Pattern<'p>>, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant13(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant5<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, bool, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant5(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __pop_Variant9<
      'p,
    >(
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>
    ) -> (usize, usize, usize)
     {
        match __symbols.pop() {
            Some((__l, __Symbol::Variant9(__v), __r)) => (__l, __v, __r),
            _ => __symbol_type_mismatch()
        }
    }
    fn __reduce0<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // @L =  => ActionFn(24);
        let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
        let __end = __start.clone();
        let __nt = super::__action24::<>(nest_limit, &__start, &__end);
        __symbols.push((__start, __Symbol::Variant9(__nt), __end));
        (0, 0)
    }
    fn __reduce1<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // @R =  => ActionFn(23);
        let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
        let __end = __start.clone();
        let __nt = super::__action23::<>(nest_limit, &__start, &__end);
        __symbols.push((__start, __Symbol::Variant9(__nt), __end));
        (0, 1)
    }
    fn __reduce4<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Branches = Concat => ActionFn(2);
        let __sym0 = __pop_Variant10(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action2::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant12(__nt), __end));
        (1, 4)
    }
    fn __reduce5<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Branches = Branches, "|", Concat => ActionFn(3);
        assert!(__symbols.len() >= 3);
        let __sym2 = __pop_Variant10(__symbols);
        let __sym1 = __pop_Variant4(__symbols);
        let __sym0 = __pop_Variant12(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym2.2.clone();
        let __nt = super::__action3::<>(nest_limit, __sym0, __sym1, __sym2);
        __symbols.push((__start, __Symbol::Variant12(__nt), __end));
        (3, 4)
    }
    fn __reduce8<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Item = flags => ActionFn(45);
        let __sym0 = __pop_Variant1(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action45::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant10(__nt), __end));
        (1, 6)
    }
    fn __reduce9<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Item = Repeatable => ActionFn(6);
        let __sym0 = __pop_Variant10(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action6::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant10(__nt), __end));
        (1, 6)
    }
    fn __reduce10<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Item* =  => ActionFn(21);
        let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
        let __end = __start.clone();
        let __nt = super::__action21::<>(nest_limit, &__start, &__end);
        __symbols.push((__start, __Symbol::Variant13(__nt), __end));
        (0, 7)
    }
    fn __reduce11<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Item* = Item+ => ActionFn(22);
        let __sym0 = __pop_Variant13(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action22::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant13(__nt), __end));
        (1, 7)
    }
    fn __reduce12<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Item+ = Item => ActionFn(25);
        let __sym0 = __pop_Variant10(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action25::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant13(__nt), __end));
        (1, 8)
    }
    fn __reduce13<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Item+ = Item+, Item => ActionFn(26);
        assert!(__symbols.len() >= 2);
        let __sym1 = __pop_Variant10(__symbols);
        let __sym0 = __pop_Variant13(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym1.2.clone();
        let __nt = super::__action26::<>(nest_limit, __sym0, __sym1);
        __symbols.push((__start, __Symbol::Variant13(__nt), __end));
        (2, 8)
    }
    fn __reduce14<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Member = member => ActionFn(46);
        let __sym0 = __pop_Variant6(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action46::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant11(__nt), __end));
        (1, 9)
    }
    fn __reduce15<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Member = member, "-", member => ActionFn(47);
        assert!(__symbols.len() >= 3);
        let __sym2 = __pop_Variant6(__symbols);
        let __sym1 = __pop_Variant4(__symbols);
        let __sym0 = __pop_Variant6(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym2.2.clone();
        let __nt = super::__action47::<>(nest_limit, __sym0, __sym1, __sym2);
        __symbols.push((__start, __Symbol::Variant11(__nt), __end));
        (3, 9)
    }
    fn __reduce16<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Member = named => ActionFn(48);
        let __sym0 = __pop_Variant7(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action48::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant11(__nt), __end));
        (1, 9)
    }
    fn __reduce17<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Member = Bracket => ActionFn(18);
        let __sym0 = __pop_Variant11(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action18::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant11(__nt), __end));
        (1, 9)
    }
    fn __reduce18<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Member* =  => ActionFn(19);
        let __start = __lookahead_start.cloned().or_else(|| __symbols.last().map(|s| s.2.clone())).unwrap_or_default();
        let __end = __start.clone();
        let __nt = super::__action19::<>(nest_limit, &__start, &__end);
        __symbols.push((__start, __Symbol::Variant14(__nt), __end));
        (0, 10)
    }
    fn __reduce19<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Member* = Member+ => ActionFn(20);
        let __sym0 = __pop_Variant14(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action20::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant14(__nt), __end));
        (1, 10)
    }
    fn __reduce20<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Member+ = Member => ActionFn(27);
        let __sym0 = __pop_Variant11(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action27::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant14(__nt), __end));
        (1, 11)
    }
    fn __reduce21<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Member+ = Member+, Member => ActionFn(28);
        assert!(__symbols.len() >= 2);
        let __sym1 = __pop_Variant11(__symbols);
        let __sym0 = __pop_Variant14(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym1.2.clone();
        let __nt = super::__action28::<>(nest_limit, __sym0, __sym1);
        __symbols.push((__start, __Symbol::Variant14(__nt), __end));
        (2, 11)
    }
    fn __reduce22<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Operation = Union => ActionFn(12);
        let __sym0 = __pop_Variant11(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action12::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant11(__nt), __end));
        (1, 12)
    }
    fn __reduce24<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Repeatable = atom => ActionFn(50);
        let __sym0 = __pop_Variant0(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action50::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant10(__nt), __end));
        (1, 13)
    }
    fn __reduce25<
        'p,
    >(
        nest_limit: u32,
        __lookahead_start: Option<&usize>,
        __symbols: &mut alloc::vec::Vec<(usize,__Symbol<'p>,usize)>,
        _: core::marker::PhantomData<(&'p ())>,
    ) -> (usize, usize)
    {
        // Repeatable = Bracket => ActionFn(51);
        let __sym0 = __pop_Variant11(__symbols);
        let __start = __sym0.0.clone();
        let __end = __sym0.2.clone();
        let __nt = super::__action51::<>(nest_limit, __sym0);
        __symbols.push((__start, __Symbol::Variant10(__nt), __end));
        (1, 13)
    }
}
#[allow(unused_imports)]
pub use self::__parse__Alternation::AlternationParser;

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action0<
    'p,
>(
    nest_limit: u32,
    (_, __0, _): (usize, Pattern<'p>, usize),
) -> Pattern<'p>
{
    __0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action1<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, branches, _): (usize, Vec<Pattern<'p>>, usize),
    (_, r, _): (usize, usize, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    Ok(Pattern::alternation(branches, l..r, nest_limit)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action2<
    'p,
>(
    nest_limit: u32,
    (_, __0, _): (usize, Pattern<'p>, usize),
) -> Vec<Pattern<'p>>
{
    vec![__0]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action3<
    'p,
>(
    nest_limit: u32,
    (_, mut branches, _): (usize, Vec<Pattern<'p>>, usize),
    (_, _, _): (usize, Token<'p>, usize),
    (_, branch, _): (usize, Pattern<'p>, usize),
) -> Vec<Pattern<'p>>
{
    { branches.push(branch); branches }
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action4<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, items, _): (usize, alloc::vec::Vec<Pattern<'p>>, usize),
    (_, r, _): (usize, usize, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    Ok(Pattern::concat(items, l..r, nest_limit)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action5<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, change, _): (usize, FlagChange, usize),
    (_, r, _): (usize, usize, usize),
) -> Pattern<'p>
{
    Ast::leaf(Kind::Flags(change), l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action6<
    'p,
>(
    nest_limit: u32,
    (_, __0, _): (usize, Pattern<'p>, usize),
) -> Pattern<'p>
{
    __0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action7<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, atom, _): (usize, Atom<'p>, usize),
    (_, r, _): (usize, usize, usize),
) -> Pattern<'p>
{
    Ast::leaf(Kind::Atom(atom), l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action8<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, class, _): (usize, Ast<ClassItem<'p>>, usize),
    (_, r, _): (usize, usize, usize),
) -> Pattern<'p>
{
    Pattern::class(class, l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action9<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, group, _): (usize, Group<'p>, usize),
    (_, body, _): (usize, Pattern<'p>, usize),
    (_, _, _): (usize, Token<'p>, usize),
    (_, r, _): (usize, usize, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    Ok(body.wrap(|body| Kind::Group(group, body), l..r, nest_limit)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action10<
    'p,
>(
    nest_limit: u32,
    (_, body, _): (usize, Pattern<'p>, usize),
    (_, l, _): (usize, usize, usize),
    (_, quantifier, _): (usize, Quantifier, usize),
    (_, r, _): (usize, usize, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    Ok(body.wrap(|body| Kind::Repeat(quantifier, body), l..r, nest_limit)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action11<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, negated, _): (usize, bool, usize),
    (_, body, _): (usize, Ast<ClassItem<'p>>, usize),
    (_, _, _): (usize, Token<'p>, usize),
    (_, r, _): (usize, usize, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    Ok(body.wrap(|body| ClassItem::Bracket { negated, body }, l..r, nest_limit)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action12<
    'p,
>(
    nest_limit: u32,
    (_, __0, _): (usize, Ast<ClassItem<'p>>, usize),
) -> Ast<ClassItem<'p>>
{
    __0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action13<
    'p,
>(
    nest_limit: u32,
    (_, left, _): (usize, Ast<ClassItem<'p>>, usize),
    (_, l, _): (usize, usize, usize),
    (_, operator, _): (usize, Operator, usize),
    (_, r, _): (usize, usize, usize),
    (_, right, _): (usize, Ast<ClassItem<'p>>, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    Ok(Ast::list(vec![left, right], |sides| ClassItem::Operation(operator, sides), l..r, nest_limit)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action14<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, members, _): (usize, alloc::vec::Vec<Ast<ClassItem<'p>>>, usize),
    (_, r, _): (usize, usize, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    Ok(Ast::list(members, ClassItem::Union, l..r, nest_limit)?)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action15<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, only, _): (usize, Char, usize),
    (_, r, _): (usize, usize, usize),
) -> Ast<ClassItem<'p>>
{
    Ast::leaf(ClassItem::Range(only, only), l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action16<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, low, _): (usize, Char, usize),
    (_, _, _): (usize, Token<'p>, usize),
    (_, high, _): (usize, Char, usize),
    (_, r, _): (usize, usize, usize),
) -> Ast<ClassItem<'p>>
{
    Ast::leaf(ClassItem::Range(low, high), l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action17<
    'p,
>(
    nest_limit: u32,
    (_, l, _): (usize, usize, usize),
    (_, named, _): (usize, Named<'p>, usize),
    (_, r, _): (usize, usize, usize),
) -> Ast<ClassItem<'p>>
{
    Ast::leaf(ClassItem::Named(named), l..r)
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action18<
    'p,
>(
    nest_limit: u32,
    (_, __0, _): (usize, Ast<ClassItem<'p>>, usize),
) -> Ast<ClassItem<'p>>
{
    __0
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action19<
    'p,
>(
    nest_limit: u32,
    __lookbehind: &usize,
    __lookahead: &usize,
) -> alloc::vec::Vec<Ast<ClassItem<'p>>>
{
    alloc::vec![]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action20<
    'p,
>(
    nest_limit: u32,
    (_, v, _): (usize, alloc::vec::Vec<Ast<ClassItem<'p>>>, usize),
) -> alloc::vec::Vec<Ast<ClassItem<'p>>>
{
    v
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action21<
    'p,
>(
    nest_limit: u32,
    __lookbehind: &usize,
    __lookahead: &usize,
) -> alloc::vec::Vec<Pattern<'p>>
{
    alloc::vec![]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action22<
    'p,
>(
    nest_limit: u32,
    (_, v, _): (usize, alloc::vec::Vec<Pattern<'p>>, usize),
) -> alloc::vec::Vec<Pattern<'p>>
{
    v
}

#[allow(unused_variables)]
#[allow(clippy::needless_lifetimes)]
fn __action23<
    'p,
>(
    nest_limit: u32,
    __lookbehind: &usize,
    __lookahead: &usize,
) -> usize
{
    *__lookbehind
}

#[allow(unused_variables)]
#[allow(clippy::needless_lifetimes)]
fn __action24<
    'p,
>(
    nest_limit: u32,
    __lookbehind: &usize,
    __lookahead: &usize,
) -> usize
{
    *__lookahead
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action25<
    'p,
>(
    nest_limit: u32,
    (_, __0, _): (usize, Pattern<'p>, usize),
) -> alloc::vec::Vec<Pattern<'p>>
{
    alloc::vec![__0]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action26<
    'p,
>(
    nest_limit: u32,
    (_, v, _): (usize, alloc::vec::Vec<Pattern<'p>>, usize),
    (_, e, _): (usize, Pattern<'p>, usize),
) -> alloc::vec::Vec<Pattern<'p>>
{
    { let mut v = v; v.push(e); v }
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action27<
    'p,
>(
    nest_limit: u32,
    (_, __0, _): (usize, Ast<ClassItem<'p>>, usize),
) -> alloc::vec::Vec<Ast<ClassItem<'p>>>
{
    alloc::vec![__0]
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes, clippy::just_underscores_and_digits, clippy::extra_unused_type_parameters)]
fn __action28<
    'p,
>(
    nest_limit: u32,
    (_, v, _): (usize, alloc::vec::Vec<Ast<ClassItem<'p>>>, usize),
    (_, e, _): (usize, Ast<ClassItem<'p>>, usize),
) -> alloc::vec::Vec<Ast<ClassItem<'p>>>
{
    { let mut v = v; v.push(e); v }
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action29<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Vec<Pattern<'p>>, usize),
    __1: (usize, usize, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action1(
        nest_limit,
        __temp0,
        __0,
        __1,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action30<
    'p,
>(
    nest_limit: u32,
    __0: (usize, bool, usize),
    __1: (usize, Ast<ClassItem<'p>>, usize),
    __2: (usize, Token<'p>, usize),
    __3: (usize, usize, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action11(
        nest_limit,
        __temp0,
        __0,
        __1,
        __2,
        __3,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action31<
    'p,
>(
    nest_limit: u32,
    __0: (usize, alloc::vec::Vec<Pattern<'p>>, usize),
    __1: (usize, usize, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action4(
        nest_limit,
        __temp0,
        __0,
        __1,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action32<
    'p,
>(
    nest_limit: u32,
    __0: (usize, FlagChange, usize),
    __1: (usize, usize, usize),
) -> Pattern<'p>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action5(
        nest_limit,
        __temp0,
        __0,
        __1,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action33<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Char, usize),
    __1: (usize, usize, usize),
) -> Ast<ClassItem<'p>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action15(
        nest_limit,
        __temp0,
        __0,
        __1,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action34<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Char, usize),
    __1: (usize, Token<'p>, usize),
    __2: (usize, Char, usize),
    __3: (usize, usize, usize),
) -> Ast<ClassItem<'p>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action16(
        nest_limit,
        __temp0,
        __0,
        __1,
        __2,
        __3,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action35<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Named<'p>, usize),
    __1: (usize, usize, usize),
) -> Ast<ClassItem<'p>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action17(
        nest_limit,
        __temp0,
        __0,
        __1,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action36<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Ast<ClassItem<'p>>, usize),
    __1: (usize, Operator, usize),
    __2: (usize, usize, usize),
    __3: (usize, Ast<ClassItem<'p>>, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.2.clone();
    let __end0 = __1.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action13(
        nest_limit,
        __0,
        __temp0,
        __1,
        __2,
        __3,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action37<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Atom<'p>, usize),
    __1: (usize, usize, usize),
) -> Pattern<'p>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action7(
        nest_limit,
        __temp0,
        __0,
        __1,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action38<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Ast<ClassItem<'p>>, usize),
    __1: (usize, usize, usize),
) -> Pattern<'p>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action8(
        nest_limit,
        __temp0,
        __0,
        __1,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action39<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Group<'p>, usize),
    __1: (usize, Pattern<'p>, usize),
    __2: (usize, Token<'p>, usize),
    __3: (usize, usize, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action9(
        nest_limit,
        __temp0,
        __0,
        __1,
        __2,
        __3,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action40<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Pattern<'p>, usize),
    __1: (usize, Quantifier, usize),
    __2: (usize, usize, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.2.clone();
    let __end0 = __1.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action10(
        nest_limit,
        __0,
        __temp0,
        __1,
        __2,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action41<
    'p,
>(
    nest_limit: u32,
    __0: (usize, alloc::vec::Vec<Ast<ClassItem<'p>>>, usize),
    __1: (usize, usize, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.0.clone();
    let __temp0 = __action24(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action14(
        nest_limit,
        __temp0,
        __0,
        __1,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action42<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Vec<Pattern<'p>>, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.2.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action29(
        nest_limit,
        __0,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action43<
    'p,
>(
    nest_limit: u32,
    __0: (usize, bool, usize),
    __1: (usize, Ast<ClassItem<'p>>, usize),
    __2: (usize, Token<'p>, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __2.2.clone();
    let __end0 = __2.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action30(
        nest_limit,
        __0,
        __1,
        __2,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action44<
    'p,
>(
    nest_limit: u32,
    __0: (usize, alloc::vec::Vec<Pattern<'p>>, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.2.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action31(
        nest_limit,
        __0,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action45<
    'p,
>(
    nest_limit: u32,
    __0: (usize, FlagChange, usize),
) -> Pattern<'p>
{
    let __start0 = __0.2.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action32(
        nest_limit,
        __0,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action46<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Char, usize),
) -> Ast<ClassItem<'p>>
{
    let __start0 = __0.2.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action33(
        nest_limit,
        __0,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action47<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Char, usize),
    __1: (usize, Token<'p>, usize),
    __2: (usize, Char, usize),
) -> Ast<ClassItem<'p>>
{
    let __start0 = __2.2.clone();
    let __end0 = __2.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action34(
        nest_limit,
        __0,
        __1,
        __2,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action48<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Named<'p>, usize),
) -> Ast<ClassItem<'p>>
{
    let __start0 = __0.2.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action35(
        nest_limit,
        __0,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action49<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Ast<ClassItem<'p>>, usize),
    __1: (usize, Operator, usize),
    __2: (usize, Ast<ClassItem<'p>>, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __1.2.clone();
    let __end0 = __2.0.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action36(
        nest_limit,
        __0,
        __1,
        __temp0,
        __2,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action50<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Atom<'p>, usize),
) -> Pattern<'p>
{
    let __start0 = __0.2.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action37(
        nest_limit,
        __0,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action51<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Ast<ClassItem<'p>>, usize),
) -> Pattern<'p>
{
    let __start0 = __0.2.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action38(
        nest_limit,
        __0,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action52<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Group<'p>, usize),
    __1: (usize, Pattern<'p>, usize),
    __2: (usize, Token<'p>, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __2.2.clone();
    let __end0 = __2.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action39(
        nest_limit,
        __0,
        __1,
        __2,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action53<
    'p,
>(
    nest_limit: u32,
    __0: (usize, Pattern<'p>, usize),
    __1: (usize, Quantifier, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __1.2.clone();
    let __end0 = __1.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action40(
        nest_limit,
        __0,
        __1,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action54<
    'p,
>(
    nest_limit: u32,
    __0: (usize, alloc::vec::Vec<Ast<ClassItem<'p>>>, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.2.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action23(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action41(
        nest_limit,
        __0,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action55<
    'p,
>(
    nest_limit: u32,
    __lookbehind: &usize,
    __lookahead: &usize,
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __lookbehind.clone();
    let __end0 = __lookahead.clone();
    let __temp0 = __action21(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action44(
        nest_limit,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action56<
    'p,
>(
    nest_limit: u32,
    __0: (usize, alloc::vec::Vec<Pattern<'p>>, usize),
) -> Result<Pattern<'p>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action22(
        nest_limit,
        __0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action44(
        nest_limit,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action57<
    'p,
>(
    nest_limit: u32,
    __lookbehind: &usize,
    __lookahead: &usize,
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __lookbehind.clone();
    let __end0 = __lookahead.clone();
    let __temp0 = __action19(
        nest_limit,
        &__start0,
        &__end0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action54(
        nest_limit,
        __temp0,
    )
}

#[allow(unused_variables)]
#[allow(clippy::too_many_arguments, clippy::needless_lifetimes,
    clippy::just_underscores_and_digits, clippy::clone_on_copy, clippy::unit_arg)]
fn __action58<
    'p,
>(
    nest_limit: u32,
    __0: (usize, alloc::vec::Vec<Ast<ClassItem<'p>>>, usize),
) -> Result<Ast<ClassItem<'p>>,__lalrpop_util::ParseError<usize,Token<'p>,Fault>>
{
    let __start0 = __0.0.clone();
    let __end0 = __0.2.clone();
    let __temp0 = __action20(
        nest_limit,
        __0,
    );
    let __temp0 = (__start0, __temp0, __end0);
    __action54(
        nest_limit,
        __temp0,
    )
}

#[allow(clippy::type_complexity, dead_code)]
pub trait __ToTriple<'p, >
{
    fn to_triple(self) -> Result<(usize,Token<'p>,usize), __lalrpop_util::ParseError<usize, Token<'p>, Fault>>;
}

impl<'p, > __ToTriple<'p, > for (usize, Token<'p>, usize)
{
    fn to_triple(self) -> Result<(usize,Token<'p>,usize), __lalrpop_util::ParseError<usize, Token<'p>, Fault>> {
        Ok(self)
    }
}
impl<'p, > __ToTriple<'p, > for Result<(usize, Token<'p>, usize), Fault>
{
    fn to_triple(self) -> Result<(usize,Token<'p>,usize), __lalrpop_util::ParseError<usize, Token<'p>, Fault>> {
        self.map_err(|error| __lalrpop_util::ParseError::User { error })
    }
}
