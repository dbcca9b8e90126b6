import type { Rule } from "../rule.ts";

export const categoryRule: Rule = {
  name: "category",
  findings: { "category.same": "similar categories", "category.differs": "different categories" },

  compare({ a, b }, report) {
    const [inA, inB] = [a.profile.categoryWords, b.profile.categoryWords];
    if (!inA.length || !inB.length) return;
    const shared = inA.filter((word) => inB.includes(word)).length;
    if (shared) report.find("category.same", shared / Math.min(inA.length, inB.length));
    else report.find("category.differs");
  },
};
