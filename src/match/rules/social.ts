import { identifierRule } from "./identifier.ts";

const networkOf = (profile: string): string => profile.slice(0, profile.indexOf("/"));

export const socialRule = identifierRule({
  name: "social",
  noun: "social profile",
  values: ({ socials }) => socials,
  findings: { "social.network": "on the same network" },
  refine({ a, b }, report, shared) {
    if (shared !== undefined) return;
    const networks = a.profile.socials.map(networkOf);
    if (b.profile.socials.some((profile) => networks.includes(networkOf(profile)))) report.find("social.network");
  },
});
