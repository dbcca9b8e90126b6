import { Command, Option } from "commander";
import { ACCESS_ROLES, type AccessRole } from "../../model/access.ts";
import { createToken, revokeToken } from "../../service/tokens.ts";
import { listTokens } from "../../store/tokens.ts";
import { type CommonFlags, command, show, withConnection } from "../command.ts";
import { table, when } from "../terminal.ts";

export function tokenCommand(): Command {
  const create = command("create", "make a token; its secret is shown once")
    .argument("<name>", "shown as the author of its decisions")
    .addOption(new Option("--role <role>").choices(ACCESS_ROLES).default("reader"))
    .action(async (name: string, flags: CommonFlags & { role: AccessRole }) => {
      const token = await withConnection(flags, (connection) => createToken(connection, name, flags.role), true);
      show(flags, token, ({ secret }) => [secret]);
    });
  const list = command("list", "list the tokens").action(async (flags: CommonFlags) => {
    show(flags, await withConnection(flags, listTokens), (tokens) =>
      tokens.length
        ? table([
            ["name", "role", "created"],
            ...tokens.map(({ name, role, createdAt }) => [name, role, when(createdAt)]),
          ])
        : ["No tokens yet."],
    );
  });
  const revoke = command("revoke", "end a token at once")
    .argument("<name>")
    .action(async (name: string, flags: CommonFlags) => {
      await withConnection(flags, (connection) => revokeToken(connection, name));
      show(flags, { revoked: name }, () => [`Revoked "${name}".`]);
    });
  return new Command("token")
    .description("manage the tokens of the API")
    .addCommand(create)
    .addCommand(list)
    .addCommand(revoke);
}
