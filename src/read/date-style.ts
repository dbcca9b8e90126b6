import type { DateOrder } from "../model/record.ts";

/** What the dates of one column show of the order of day and month. */
export class DateStyle {
  private isDayFirst = false;
  private isMonthFirst = false;

  note(text: string): void {
    const [, first, second] = /^\s*(\d\d?)[-/.](\d\d?)[-/.]\d\d/.exec(text) ?? [];
    this.isDayFirst ||= Number(first) > 12;
    this.isMonthFirst ||= Number(second) > 12;
  }

  get order(): DateOrder | undefined {
    return this.isDayFirst === this.isMonthFirst ? undefined : this.isDayFirst ? "day-first" : "month-first";
  }
}
