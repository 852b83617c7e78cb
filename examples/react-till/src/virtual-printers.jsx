// Two printers in software, with switches that cause faults. A real shop does not need this file.
import { useEffect, useState } from 'react';
import { ThermalPaper } from 'thermal-receipt/react';
import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';

const devices = {
  till: await VirtualPrinter.create({ profile: 'epson-tm-t20' }),
  kitchen: await VirtualPrinter.create({ profile: 'epson-tm-t20' }),
};

export const transportOf = (name) => virtualTransport(devices[name]);

/** Switches the printer off and on as soon as its paper moves. */
function cutPowerInNextJob(device) {
  const { length } = device.paper;
  const stop = device.observe({
    change() {
      if (device.paper.length === length) return;
      stop();
      device.powerOff();
      device.powerOn();
    },
  });
}

export function Panel({ name }) {
  const device = devices[name];
  const [paper, setPaper] = useState();
  useEffect(() => device.observe({ change: () => device.idle && setPaper(device.paper) }), [device]);

  return (
    <fieldset>
      <legend>Virtual printer</legend>
      <label>
        <input type="checkbox" onChange={({ target }) => device.set({ paper: target.checked ? 'out' : 'ok' })} />
        No paper
      </label>{' '}
      <button onClick={() => cutPowerInNextJob(device)}>Cut the power in the next job</button>
      {paper?.length > 0 && <ThermalPaper paper={paper} />}
    </fieldset>
  );
}
