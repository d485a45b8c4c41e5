//! Calls, and references to the module's symbols.

use cranelift_codegen::ir::{self as clif, InstBuilder};
use tercet_ir::{Call, Callee, DataId, FuncId, Signature, Value};

use super::{Lowering, WORD, machine_type, signature};
use crate::code::{DATA, FUNCTIONS};

impl Lowering<'_> {
    pub(super) fn call(&mut self, Call { callee, args }: &Call, tail: bool) -> clif::Inst {
        let args = self.value_list(args);
        match callee {
            Callee::Direct(id) => {
                let callee = self.callee(*id);
                if tail {
                    self.builder.ins().return_call(callee, &args)
                } else {
                    self.builder.ins().call(callee, &args)
                }
            }
            Callee::Indirect(address, signature) => {
                let (signature, address) = (self.signature(signature), self.value(*address));
                if tail {
                    self.builder.ins().return_call_indirect(signature, address, &args)
                } else {
                    self.builder.ins().call_indirect(signature, address, &args)
                }
            }
        }
    }

    /// As a `try_call` with no handlers, which is how to tell Cranelift that no register comes back.
    pub(super) fn call_gate(&mut self, id: FuncId, args: &[Value]) -> Vec<clif::Value> {
        let (callee, args, after) = (self.callee(id), self.value_list(args), self.builder.create_block());
        let types = &self.module.function(id).signature.results;
        let results = types.iter().map(|&ty| self.builder.append_block_param(after, machine_type(ty))).collect();
        let returned: Vec<_> = (0..types.len() as u32).map(clif::BlockArg::TryCallRet).collect();
        let dfg = &mut self.builder.func.dfg;
        let table =
            clif::ExceptionTableData::new(dfg.ext_funcs[callee].signature, dfg.block_call(after, &returned), []);
        let table = dfg.exception_tables.push(table);
        self.builder.ins().try_call(callee, &args, table);
        self.builder.switch_to_block(after);
        results
    }

    fn external_name(&mut self, namespace: u32, index: u32) -> clif::ExternalName {
        let name = clif::UserExternalName { namespace, index };
        clif::ExternalName::user(self.builder.func.declare_imported_user_function(name))
    }

    pub(super) fn callee(&mut self, id: FuncId) -> clif::FuncRef {
        if let Some(&callee) = self.callees.get(&id) {
            return callee;
        }
        let name = self.external_name(FUNCTIONS, id.0);
        let signature = self.signature(&self.module.function(id).signature);
        let callee =
            self.builder.import_function(clif::ExtFuncData { name, signature, colocated: true, patchable: false });
        self.callees.insert(id, callee);
        callee
    }

    fn signature(&mut self, source: &Signature) -> clif::SigRef {
        self.builder.import_signature(signature(source, self.isa))
    }

    pub(super) fn data_address(&mut self, id: DataId) -> clif::Value {
        let name = self.external_name(DATA, id.0);
        let symbol = clif::GlobalValueData::Symbol { name, offset: 0.into(), colocated: true, tls: false };
        let global = self.builder.create_global_value(symbol);
        self.builder.ins().symbol_value(WORD, global)
    }
}
