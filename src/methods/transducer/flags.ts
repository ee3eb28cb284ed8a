/** A flag diacritic, such as `@U.CASE.nom@`. Features and values are numbered; value 0 is none. */
export interface Flag {
  readonly operation: string;
  readonly feature: number;
  readonly value: number;
}

/** For each feature: 0 or absent if it is neutral, the value that it was set to, or minus one that it must not have. */
export type FlagSettings = readonly number[];

export const FLAG_SYMBOL = /^@([PNRDCU])\.([^.@]+)(?:\.([^@]+))?@$/;

function set(settings: FlagSettings, feature: number, value: number): FlagSettings {
  if ((settings[feature] ?? 0) === value) return settings;
  const changed = Array.from({ length: Math.max(settings.length, feature + 1) }, (_, index) => settings[index] ?? 0);
  changed[feature] = value;
  return changed;
}

/** The settings after a flag, or `undefined` if it blocks the path. */
export function applyFlag(settings: FlagSettings, { operation, feature, value }: Flag): FlagSettings | undefined {
  const current = settings[feature] ?? 0;
  const holds = value === 0 ? current !== 0 : current === value;
  switch (operation) {
    case 'P':
      return set(settings, feature, value);
    case 'N':
      return set(settings, feature, -value);
    case 'C':
      return set(settings, feature, 0);
    case 'R':
      return holds ? settings : undefined;
    case 'D':
      return holds ? undefined : settings;
    default:
      return holds || (current <= 0 && current !== -value) ? set(settings, feature, value) : undefined;
  }
}
