//! The report's table of names (Punkt VIII): a trie whose nodes each compare one character.

use std::fmt;

use tercet_abi::alice::characters;

/// Maps strings of character codes to values other than 0. Nodes are numbered from 1 and never removed.
#[derive(Clone, Debug)]
pub struct Trie {
    nodes: Vec<Node>,
}

/// A link of 0 leads nowhere.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    code: u8,
    /// The node to try for the same character when it is not `code`.
    on_mismatch: u32,
    /// The node for the next character.
    on_match: u32,
    /// The value of the name that ends here.
    value: u32,
}

/// A point in a search: the characters so far have matched.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// The value of the name that they spell, or 0.
    pub value: u32,
    next: u32,
}

impl Default for Trie {
    /// The report's tables all begin with these three nodes, which spell `AA` and `B` and name nothing.
    fn default() -> Trie {
        let node = |code, on_mismatch, on_match| Node { code, on_mismatch, on_match, value: 0 };
        Trie { nodes: vec![node(10, 3, 2), node(10, 0, 0), node(11, 0, 0)] }
    }
}

impl Trie {
    pub(super) const START: Cursor = Cursor { value: 0, next: 1 };

    /// Takes one more character, if some name goes on with it.
    pub(super) fn advance(&self, cursor: Cursor, code: u8) -> Option<Cursor> {
        let mut number = cursor.next;
        loop {
            let node = self.nodes.get(number.checked_sub(1)? as usize)?;
            if node.code == code {
                return Some(Cursor { value: node.value, next: node.on_match });
            }
            number = node.on_mismatch;
        }
    }

    /// Here and in `set`, only the letters and digits of `name` count.
    pub fn get(&self, name: &str) -> Option<u32> {
        let end = codes(name).try_fold(Trie::START, |cursor, code| self.advance(cursor, code))?;
        (end.value != 0).then_some(end.value)
    }

    /// A value of 0 takes the name away and keeps its nodes.
    pub fn set(&mut self, name: &str, value: u32) {
        let mut matched: Option<usize> = None;
        for code in codes(name) {
            let mut place = match matched {
                None => 0,
                Some(previous) => self.follow(previous, |node| &mut node.on_match, code),
            };
            while self.nodes[place].code != code {
                place = self.follow(place, |node| &mut node.on_mismatch, code);
            }
            matched = Some(place);
        }
        if let Some(last) = matched {
            self.nodes[last].value = value;
        }
    }

    /// The place of the node that a link leads to. If it leads nowhere, a node for `code` is made first.
    fn follow(&mut self, from: usize, link: fn(&mut Node) -> &mut u32, code: u8) -> usize {
        if *link(&mut self.nodes[from]) == 0 {
            self.nodes.push(Node { code, ..Node::default() });
            *link(&mut self.nodes[from]) = self.nodes.len() as u32;
        }
        *link(&mut self.nodes[from]) as usize - 1
    }
}

fn codes(name: &str) -> impl Iterator<Item = u8> {
    name.chars().filter_map(characters::name_code)
}

/// The report's six columns. As there, the last row is the node that will be taken next.
impl fmt::Display for Trie {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, node) in (1..).zip(self.nodes.iter().chain([&Node::default()])) {
            let Node { code, on_mismatch, on_match, value } = *node;
            let symbol = characters::character(code).unwrap_or('?');
            writeln!(f, "{number:5} {symbol} {code:3} {on_mismatch:5} {on_match:5} {value:5}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Trie;

    #[test]
    fn a_name_may_be_the_start_of_another() {
        let mut trie = Trie::default();
        for (name, value) in [("END", 1), ("ENDWHILE", 2), ("E", 3), ("AA", 4), ("blå", 5)] {
            trie.set(name, value);
        }
        trie.set("END", 0);
        let found = ["END", "END WHILE", "E", "EN", "AA", "A", "BLÅ", ""].map(|name| trie.get(name));
        assert_eq!(found, [None, Some(2), Some(3), None, Some(4), None, Some(5), None]);
    }
}
