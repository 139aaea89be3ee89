//! Prints `always` blocks.

use super::expression::Printer;
use super::prose::comment;
use super::statement::{Choice, Statement};
use crate::graph::{Graph, NodeId, SignalId};

/// Fewer comparisons than this read better as `if` and `else if`.
const FEWEST_CASE_ARMS: usize = 3;

/// Adds every expression that `body` prints to `found`.
pub(super) fn expressions(body: &[Statement], found: &mut Vec<NodeId>) {
    for statement in body {
        match statement {
            Statement::Assign(_, value) => found.push(*value),
            Statement::Comment(_) => {}
            Statement::Choice(choice) => {
                if is_case(choice) {
                    found.push(choice.subject);
                } else {
                    found.extend(choice.arms.iter().map(|&(condition, _)| condition));
                }
                (choice.arms.iter()).for_each(|(_, arm)| expressions(arm, found));
                expressions(&choice.otherwise, found);
            }
        }
    }
}

pub(super) fn always(printer: &mut Printer, clock: SignalId, mut body: &[Statement]) -> String {
    let mut head = String::new();
    let is_comment = |statement: &&Statement| matches!(statement, Statement::Comment(_));
    // Comments on its only statement stand above the block.
    if body.iter().filter(is_comment).count() + 1 == body.len() {
        while let [Statement::Comment(text), rest @ ..] = body {
            head += &comment(text, "  ");
            body = rest;
        }
    }
    head += &format!("  always @(posedge {})", printer.name(clock));
    let graph = &printer.netlist.graph;
    let mut writer = Writer { graph, printer };
    match body {
        [only @ Statement::Choice(_)] => format!("{head}\n    {}\n", writer.statement(only, 2)),
        _ => format!("{head} {}\n", writer.block(body, 1)),
    }
}

fn is_case(choice: &Choice) -> bool {
    choice.arms.len() >= FEWEST_CASE_ARMS
}

/// Each method gives one statement, whose later lines are indented `depth` steps.
struct Writer<'a, 'b> {
    graph: &'a Graph,
    printer: &'b mut Printer<'a>,
}

impl Writer<'_, '_> {
    fn block(&mut self, body: &[Statement], depth: usize) -> String {
        let indent = "  ".repeat(depth);
        match body {
            [] => ";".to_owned(),
            [only @ Statement::Assign(..)] => self.statement(only, depth),
            _ => {
                let line = |inner| format!("{indent}  {}\n", self.statement(inner, depth + 1));
                let lines: String = body.iter().map(line).collect();
                format!("begin\n{lines}{indent}end")
            }
        }
    }

    fn statement(&mut self, statement: &Statement, depth: usize) -> String {
        if let Some(&first) = statement.targets().first() {
            self.printer.target = self.printer.name(first);
        }
        match statement {
            &Statement::Assign(target, value) => {
                let variants = &self.printer.netlist.signal(target).variants;
                let value = self.printer.value(value, variants);
                format!("{} <= {value};", self.printer.name(target))
            }
            Statement::Comment(text) => comment(text, &"  ".repeat(depth)).trim().to_owned(),
            Statement::Choice(choice) if is_case(choice) => self.case(choice, depth),
            Statement::Choice(choice) => self.chain(&choice.arms, &choice.otherwise, depth),
        }
    }

    /// `if`, `else if` and `else`.
    fn chain(
        &mut self,
        arms: &[(NodeId, Vec<Statement>)],
        otherwise: &[Statement],
        depth: usize,
    ) -> String {
        let ((condition, then), later) = arms.split_first().expect("a choice has an arm");
        let is_last = later.is_empty() && otherwise.is_empty();
        if is_last {
            return self.guarded(*condition, then, depth);
        }
        if then.is_empty() {
            let condition = self.printer.negated(*condition);
            let rest = match later {
                [] => self.block(otherwise, depth),
                _ => {
                    let indent = "  ".repeat(depth);
                    let inner = self.chain(later, otherwise, depth + 1);
                    format!("begin\n{indent}  {inner}\n{indent}end")
                }
            };
            return format!("if ({condition}) {rest}");
        }
        let condition = self.printer.value(*condition, &[]);
        let text = format!("if ({condition}) {}", self.block(then, depth));
        let joint = match text.ends_with(';') {
            true => format!("\n{}", "  ".repeat(depth)),
            false => " ".to_owned(),
        };
        let rest = match (later, otherwise) {
            ([], [inner @ Statement::Choice(choice)]) if !is_case(choice) => {
                self.statement(inner, depth)
            }
            ([], _) => self.block(otherwise, depth),
            _ => self.chain(later, otherwise, depth),
        };
        format!("{text}{joint}else {rest}")
    }

    /// An `if` with no `else`. One that only holds another such joins it.
    fn guarded(&mut self, condition: NodeId, mut body: &[Statement], depth: usize) -> String {
        let mut conditions = vec![condition];
        while let [Statement::Choice(inner)] = body
            && let ([(condition, arm)], []) = (&inner.arms[..], &inner.otherwise[..])
        {
            conditions.push(*condition);
            body = arm;
        }
        let condition = self.printer.conjunction(&conditions);
        format!("if ({condition}) {}", self.block(body, depth))
    }

    fn case(&mut self, choice: &Choice, depth: usize) -> String {
        let indent = "  ".repeat(depth);
        let variants = self.printer.variants(choice.subject);
        let mut text = format!("case ({})\n", self.printer.value(choice.subject, &[]));
        let mut labels = Vec::new();
        for (condition, arm) in &choice.arms {
            let (_, label) = (self.graph.compared(*condition)).expect("a case compares");
            labels.extend(self.graph.value(label));
            let label = self.printer.value(label, variants);
            text += &format!("{indent}  {label}: {}\n", self.block(arm, depth + 1));
        }
        let mut unlisted = (0..variants.len()).filter(|&index| !labels.contains(&&index.into()));
        if let (Some(index), None, [_, ..]) =
            (unlisted.next(), unlisted.next(), &choice.otherwise[..])
        {
            let width = self.graph.width(choice.subject);
            let name = self.printer.constant(&index.into(), width, variants);
            text += &format!("{indent}  // {name}\n");
        }
        let default = self.block(&choice.otherwise, depth + 1);
        format!("{text}{indent}  default: {default}\n{indent}endcase")
    }
}
