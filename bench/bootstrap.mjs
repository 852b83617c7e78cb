// A receipt that a style sheet lays out, from the element on the page to the last byte.
import 'bootstrap/dist/css/bootstrap.min.css';
import { encode } from 'thermal-receipt';
import * as html from 'thermal-receipt/html';
import { bootstrapMarkup, PROFILE, rows } from './content.mjs';
import { throughImage } from './html-to-image.mjs';
import { prepared, race } from './race.mjs';
import { checkAlike, checkWords } from './same-paper.mjs';

function mount(seed) {
  document.body.innerHTML = bootstrapMarkup(rows(32, seed));
  return document.body.firstElementChild;
}

const ours = (look) =>
  prepared(mount, async (element) =>
    encode(await html.fromHtml(element, { look, profile: PROFILE }), { profile: PROFILE }),
  );

const peer = prepared(mount, throughImage);

window.measure = {
  async bootstrap() {
    let bytes;
    const check = async ([exact, text, peer]) => {
      bytes = { exact: exact.length, text: text.length, peer: peer.length };
      await checkAlike(exact, peer);
      await checkWords(text, document.body.innerText);
    };
    const result = await race({ exact: ours('exact'), text: ours('text'), peer }, 9, check, { warmUps: 2 });
    const [exact, text, other] = ['exact', 'text', 'peer'].map(result.ms);
    return { exact, text, peer: other, ratio: result.ratio('peer', 'exact'), bytes };
  },
};
