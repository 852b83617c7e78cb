// The engine keeps optimising for tens of thousands of jobs. What that adds is not the program's data.
const isCompiled = (type, name) => type === 'code' || type === 'object shape' || name === 'system / WeakArrayList';

/** Weighs a page's heap from a snapshot, in bytes: its data, and apart from that the engine's compiled code. */
export async function weighHeap(page) {
  const devtools = await page.context().newCDPSession(page);
  const chunks = [];
  devtools.on('HeapProfiler.addHeapSnapshotChunk', ({ chunk }) => chunks.push(chunk));
  await devtools.send('HeapProfiler.takeHeapSnapshot');
  await devtools.detach();
  return weighSnapshot(chunks.join(''));
}

export function weighSnapshot(json) {
  const { snapshot, nodes, strings } = JSON.parse(json);
  const fields = snapshot.meta.node_fields;
  const [type, name, size] = ['type', 'name', 'self_size'].map((field) => fields.indexOf(field));
  const types = snapshot.meta.node_types[type];
  const weight = { data: 0, code: 0 };
  for (let at = 0; at < nodes.length; at += fields.length)
    weight[isCompiled(types[nodes[at + type]], strings[nodes[at + name]]) ? 'code' : 'data'] += nodes[at + size];
  return weight;
}
