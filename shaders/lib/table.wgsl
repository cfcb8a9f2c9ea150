// One dispatch serves many operations: workgroup_id.y picks one. Each kernel declares its own Op, in which a field
// named after a binding is that operand's offset in the buffer, in 4-byte words.
@group(0) @binding(0) var<storage, read> ops: array<Op>;
