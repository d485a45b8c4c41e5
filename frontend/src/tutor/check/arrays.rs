//! Operators and assignment, on scalars and on whole arrays. An array's arithmetic is written out element by element.

use tercet_abi::tutor::expression::{Binary, Expr};

use super::checker::{Checker, Outcome, fail};
use super::scope::{Value, variable};
use crate::source::Span;
use crate::tutor::ast::Operator;

impl Checker<'_> {
    pub fn combine(&mut self, operator: Operator, left: Value, right: Value, span: Span) -> Outcome<Value> {
        let typed = self.typed;
        match (operator, left, right) {
            (_, Value::Scalar(left), Value::Scalar(right)) => Ok(Value::Scalar(typed.operate(operator, left, right))),
            (Operator::Power, ..) => fail(span, "an array cannot be raised to a power"),
            (Operator::Dot, Value::Array { columns, elements }, right @ Value::Array { .. }) => {
                self.matrix_product(columns, &elements, &right, span)
            }
            (Operator::Cross, left, right) => {
                let ([_, _, _], [_, _, _]) = (left.elements(), right.elements()) else {
                    return fail(span, "a cross product needs two vectors of three elements");
                };
                let (a, b) = (self.settled(&left)?, self.settled(&right)?);
                let term = |i: usize, j: usize| {
                    typed.operate(Operator::Multiply, a.elements()[i].clone(), b.elements()[j].clone())
                };
                let elements =
                    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| typed.operate(Operator::Subtract, term(i, j), term(j, i)));
                Ok(Value::Array { columns: 1, elements: elements.into() })
            }
            (_, left, right) => {
                let (columns, left, right) = self.conform(left, right, span)?;
                Ok(Value::Array {
                    columns,
                    elements: left.into_iter().zip(right).map(|(a, b)| typed.operate(operator, a, b)).collect(),
                })
            }
        }
    }

    /// The elements of two operands, with a scalar spread over the other's shape.
    fn conform(&mut self, left: Value, right: Value, span: Span) -> Outcome<(usize, Vec<Expr>, Vec<Expr>)> {
        self.spend(2 * left.elements().len().max(right.elements().len()))?;
        match (left, right) {
            (Value::Array { columns, elements }, Value::Scalar(scalar)) => {
                let spread = vec![self.hold(scalar)?; elements.len()];
                Ok((columns, elements, spread))
            }
            (Value::Scalar(scalar), Value::Array { columns, elements }) => {
                Ok((columns, vec![self.hold(scalar)?; elements.len()], elements))
            }
            (Value::Array { columns, elements }, Value::Array { columns: other, elements: others })
                if (columns, elements.len()) == (other, others.len()) =>
            {
                Ok((columns, elements, others))
            }
            _ => fail(span, "these arrays differ in shape"),
        }
    }

    /// The same value, with elements that are cheap and safe to evaluate again.
    fn settled(&mut self, value: &Value) -> Outcome<Value> {
        value.try_map(
            |element| if matches!(element, Expr::Load(_)) { Ok(element.clone()) } else { self.hold(element.clone()) },
        )
    }

    fn matrix_product(&mut self, columns: usize, elements: &[Expr], right: &Value, span: Span) -> Outcome<Value> {
        let (typed, right) = (self.typed, self.settled(right)?);
        let Value::Array { columns: width, elements: right } = right else { return Ok(right) };
        // A vector on the left is a row.
        let inner = if columns == 1 && right.len() == elements.len() * width { elements.len() } else { columns };
        if right.len() != inner * width {
            return fail(span, "the left array must have as many columns as the right one has rows");
        }
        self.spend(4 * elements.len() * width)?;
        let left = self.settled(&Value::Array { columns, elements: elements.to_vec() })?;
        let entry = |row: &[Expr], column: usize| {
            let terms = row
                .iter()
                .zip(right[column..].iter().step_by(width))
                .map(|(a, b)| typed.operate(Operator::Multiply, a.clone(), b.clone()));
            terms.reduce(|sum, term| typed.add(sum, term))
        };
        let mut elements: Vec<Expr> = left
            .elements()
            .chunks(inner)
            .flat_map(|row| (0..width).filter_map(move |column| entry(row, column)))
            .collect();
        Ok(match elements.len() {
            1 => Value::Scalar(elements.remove(0)),
            length => Value::Array { columns: if length == width { 1 } else { width }, elements },
        })
    }

    pub fn array_function(&mut self, name: &str, value: Value) -> Outcome<Value> {
        let typed = self.typed;
        let Value::Array { columns, mut elements } = value else { return Ok(value) };
        let fold = |sum: Expr, next: Expr| match name {
            "Sum" => typed.add(sum, next),
            "Prod" => typed.operate(Operator::Multiply, sum, next),
            "Min" => typed.either((Binary::Min, Binary::FloatMin), sum, next),
            "Max" => typed.either((Binary::Max, Binary::FloatMax), sum, next),
            "And" => typed.operate(Operator::And, sum, next),
            _ => typed.operate(Operator::Or, sum, next),
        };
        match name {
            "Rev" => elements.reverse(),
            "Transp" => {
                let turned = (0..columns).flat_map(|column| elements[column..].iter().step_by(columns).cloned());
                return Ok(Value::Array {
                    columns: if columns == 1 { 1 } else { elements.len() / columns },
                    elements: turned.collect(),
                });
            }
            _ => {
                let first = elements.remove(0);
                return Ok(Value::Scalar(elements.into_iter().fold(first, fold)));
            }
        }
        Ok(Value::Array { columns, elements })
    }

    /// An array is assigned at once. Its new elements are all worked out before any is stored.
    pub fn assignment(&mut self, target: Value, value: Value, span: Span) -> Outcome<Value> {
        match (target, value) {
            (Value::Scalar(target), Value::Scalar(value)) => {
                Ok(Value::Scalar(self.typed.store(variable(&target, span)?, value)))
            }
            (Value::Scalar(_), _) => fail(span, "one variable cannot hold a whole array"),
            (target, value) => {
                let (columns, targets, values) = self.conform(target, value, span)?;
                let values = values.into_iter().map(|value| self.hold(value)).collect::<Outcome<Vec<_>>>()?;
                for (target, value) in targets.iter().zip(values) {
                    self.assign(variable(target, span)?, value);
                }
                Ok(Value::Array { columns, elements: targets })
            }
        }
    }
}
