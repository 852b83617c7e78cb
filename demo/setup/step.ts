import type { Block, Profile } from 'thermal-receipt';

/** Changes to the profile. `ruledOut` names quirks that the printer was seen not to have. */
export type Changes = Partial<Profile> & { ruledOut?: Profile['quirks'] };

export interface Question {
  text: string;
  options: { label: string; changes: Changes }[];
}

/** One part of a test strip, and the changes to the profile that it tries out. */
export type Trial = [changes: Changes, ...content: Block[]];

/** One step of the guided set-up. It prints a test strip, and asks what came out. */
export interface Step {
  title: string;
  trials: Trial[];
  questions: Question[];
  escPosOnly?: boolean;
}
