//! What SWI-Prolog has and Tercet may not, so that a program that needs it is told so by name.

/// Each line has a library of SWI-Prolog 9, or `system`, and then some of its predicates, as in `format/1,2,3`.
const PREDICATES: &str = include_str!("lacking.txt");

/// What is left out on purpose: its name, its libraries and their folders, and its predicates. A final `*` stands for
/// any ending.
const FEATURES: &[(&str, &str, &str)] = &[
    (
        "dicts",
        "dicts",
        "get_dict* put_dict del_dict b_set_dict nb_set_dict dict_* dicts_* is_dict json_read_dict :< >:<",
    ),
    (
        "threads",
        "thread_pool threadutil",
        "thread_create* thread_join thread_send_message thread_get_message thread_peek_message thread_signal \
         thread_detach thread_exit thread_property thread_wait thread_pool_* message_queue_* first_solution",
    ),
    ("CHR", "chr", "chr_* find_chr_constraint"),
    ("CLP(B)", "clpb clp/clpb", "sat_count taut"),
    ("CLP(R) and CLP(Q)", "clpr clpq clpqr clp/clpr clp/clpq", "bb_inf"),
    ("the simplex method", "simplex", ""),
    ("sockets", "socket streampool ssl udp_broadcast", "tcp_* udp_* gethostname"),
    ("HTTP", "http pengines", "http_* reply_html_page"),
    ("foreign code", "shlib jpl odbc janus", "use_foreign_library load_foreign_* open_shared_object jpl_* odbc_*"),
    ("XPCE", "pce* autowin tabular", "new/2 send get/3 get/4 pce_*"),
];

pub fn feature_of_library(path: &str) -> Option<&'static str> {
    let folder = path.split('/').next().unwrap_or(path);
    FEATURES.iter().find(|(_, libraries, _)| has(libraries, path) || has(libraries, folder)).map(|feature| feature.0)
}

pub fn feature_of_predicate(name: &str, arity: usize) -> Option<&'static str> {
    let has_it = |names: &str| has(names, name) || has(names, &format!("{name}/{arity}"));
    FEATURES.iter().find(|(_, _, names)| has_it(names)).map(|feature| feature.0)
}

fn has(patterns: &str, name: &str) -> bool {
    patterns.split_whitespace().any(|it| it.strip_suffix('*').map_or(it == name, |start| name.starts_with(start)))
}

/// Whether SWI-Prolog has a library of this name whose predicates need no import.
pub fn is_autoloaded_in_swi(library: &str) -> bool {
    PREDICATES.lines().any(|line| line.split(' ').next() == Some(library))
}

/// Where SWI-Prolog has a predicate, in words.
pub fn home_in_swi(name: &str, arity: usize) -> Option<String> {
    let is_it = |word: &str| {
        word.split_once('/').is_some_and(|(own, all)| own == name && all.split(',').any(|it| it.parse() == Ok(arity)))
    };
    let library = PREDICATES.lines().find(|line| line.split(' ').any(is_it))?.split(' ').next()?;
    Some(if library == "system" { "built in".into() } else { format!("in `library({library})`") })
}
