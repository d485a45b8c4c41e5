//! Tercet's intermediate representation: typed SSA over a control-flow graph, with no knowledge of any source language.
//!
//! A front end declares functions and data in a [`Module`] and fills each function with a [`Builder`]. The module
//! prints as text and [`parse`]s back; [`verify`] checks it; [`optimize`] runs the passes.

mod builder;
mod entities;
mod graph;
mod instruction;
mod module;
mod passes;
mod text;
mod verify;

pub use builder::Builder;
pub use entities::{Block, Convention, DataId, FuncId, Position, Signature, Slot, Symbol, Type, Value, Variable};
pub use graph::reverse_postorder;
pub use instruction::{Access, Call, Callee, Edge, Inst, Op, Opcode, Terminator};
pub use module::{BlockData, Body, Data, Function, Linkage, Module, Relocation};

pub use passes::optimize;
pub use text::{ParseError, parse};
pub use verify::{VerifyError, verify};
