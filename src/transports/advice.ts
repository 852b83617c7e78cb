/** What a person should check if a printer is silent, for each kind of link that needs more than power and a cable. */
export const SILENCE_ADVICE_BY_LINK = {
  serial: 'Check its power, baud rate and cable.',
  bluetooth: 'Check that it is on and in range.',
  socket:
    'Check its power and address, and that no other program holds it. An Epson with Secure Printing takes connections on port 9100 but prints nothing: switch that off in its web settings, or use network.epson().',
};
