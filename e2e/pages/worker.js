import { encode } from 'thermal-receipt';

self.onmessage = ({ data }) =>
  encode(data, { profile: 'pos-58' }).then(
    ({ bytes }) => self.postMessage({ bytes }),
    (error) => self.postMessage({ error: error.toJSON() }),
  );
