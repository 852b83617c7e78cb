import type { Block, Label, Profile } from 'thermal-receipt';

/** Changes to the profile. `ruledOut` names quirks that the printer was seen not to have. */
export type Changes = Partial<Omit<Profile, 'label'>> & { label?: Partial<Label>; ruledOut?: Profile['quirks'] };

/** A question is answered by choosing an option, or by typing a length in millimetres. */
export type Question = { text: string } & (
  { options: { label: string; changes: Changes }[] } | { min: number; max: number; changesFor(mm: number): Changes }
);

/** One part of a test strip, and the changes to the profile that it tries out. */
export type Trial = [changes: Changes, ...content: Block[]];

/** One step of the guided set-up. It prints a test strip if it has trials, and asks what came out. */
export interface Step {
  title: string;
  trials: Trial[];
  questions: Question[];
  escPosOnly?: boolean;
}
