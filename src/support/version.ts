/** The package's version, for diagnoses. A test compares it with package.json. */
export const VERSION = '1.2.0';
