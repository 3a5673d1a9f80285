import type { Person } from "../git/commits.ts";
import type { Config } from "../git/config.ts";

/** Whether `author` is the user, by address or by name. Where no identity is set, nobody can be told apart. */
export function isUser(config: Config, author: Pick<Person, "name" | "email">): boolean {
  const known = (field: "name" | "email") =>
    [
      ...["AUTHOR", "COMMITTER"].map((role) => process.env[`GIT_${role}_${field.toUpperCase()}`]),
      ...["user", "author"].map((section) => config.get(`${section}.${field}`)),
    ].flatMap((value) => value?.toLowerCase() || []);
  const [names, emails] = [known("name"), known("email")];
  if (names.length + emails.length === 0) return true;
  return emails.includes(author.email.toLowerCase()) || names.includes(author.name.toLowerCase());
}
