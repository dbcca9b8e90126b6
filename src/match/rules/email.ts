import { identifierRule } from "../identifier-rule.ts";

export const emailRule = identifierRule({
  name: "email",
  noun: "email address",
  values: ({ emails }) => emails,
  isLent: (pair) => pair.areTwoEntities || pair.areStrangers,
});
