import type { ReactNode } from "react";
import { number } from "../format.ts";

export interface Bar {
  readonly label: string;
  readonly value: number;
  readonly isMuted?: boolean;
}

export function Bars({ bars }: { bars: readonly Bar[] }): ReactNode {
  const most = Math.max(1, ...bars.map(({ value }) => value));
  return (
    <dl className="bars">
      {bars.map(({ label, value, isMuted }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>
            <b>{number(value)}</b>
            <span
              className={isMuted ? "bar soft" : "bar"}
              style={{ height: value ? `${Math.max(2, (value / most) * 110)}px` : 0 }}
            />
          </dd>
        </div>
      ))}
    </dl>
  );
}
