/** An error, a warning or a note about the document. */
export interface Problem {
  severity: 'error' | 'warning' | 'info';
  message: string;
  /** Where in the text it is, if that is known. */
  place?: Place;
}

export interface Place {
  from: number;
  to: number;
}
