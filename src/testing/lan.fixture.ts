import { virtualTransport } from 'thermal-receipt/testing';

/** On Ethernet, a Star sends each reply behind a status frame and a length (Line Mode specification, 5.2.4). */
function starFraming() {
  let frame = [0x23, 0x06, 0, 0, 0, 0, 0, 0, 0];
  return (reply) => {
    const isFrame = reply[0] === 0x23 && reply.length === frame.length;
    if (isFrame) frame = [...reply];
    const type = reply.length > 1 ? '11' : reply[0] & 0x10 ? '02' : '01';
    const data = isFrame ? [] : [...Buffer.from(`${type}:B`), 0, reply.length, ...reply, 0x3b];
    return Uint8Array.of(frame[0], frame[1] | 0x80, ...frame.slice(2), 0, data.length, ...data);
  };
}

/** A pair of streams to a virtual printer's port 9100. `onWrite` sees each write. */
export async function lanSocket(device, onWrite = () => {}) {
  const wrap = device.profile.language.startsWith('star') ? starFraming() : (reply) => reply;
  let input;
  const readable = new ReadableStream({ start: (controller) => void (input = controller) });
  const link = await virtualTransport(device).open({
    data: (reply) => input.enqueue(wrap(reply)),
    lost: (cause) => input.error(new Error(cause)),
  });
  const write = (bytes) => (onWrite(bytes), link.write(bytes));
  return { readable, writable: new WritableStream({ write, close: () => link.close() }) };
}
