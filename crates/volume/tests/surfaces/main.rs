//! Level surfaces, judged from outside with exact predicates.

mod cases;
mod check;
mod properties;
mod rules;
mod shapes;
