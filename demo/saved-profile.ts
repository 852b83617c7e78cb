import { type ProfileExtension, resolveProfile } from 'thermal-receipt';

const KEY = 'thermal-receipt-demo:profile';

/** The profile that the guided set-up last saved in this browser. */
export function loadProfile(): ProfileExtension | undefined {
  try {
    const profile = JSON.parse(localStorage.getItem(KEY) ?? '') as ProfileExtension;
    resolveProfile(profile);
    return profile;
  } catch {
    return undefined;
  }
}

export function saveProfile(profile: ProfileExtension): void {
  localStorage.setItem(KEY, JSON.stringify(profile));
}
