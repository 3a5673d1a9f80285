import { unique } from "../runtime/collections.ts";
import { type Person, parsePerson } from "./commits.ts";
import type { Git } from "./git.ts";

/** Gives a person as `.mailmap` would have them. */
export type Mailmap = (person: Person) => Pick<Person, "name" | "email">;

/** Knows `people`. It starts no process if they all have one address. */
export async function readMailmap(git: Git, people: readonly Person[]): Promise<Mailmap> {
  const contactOf = ({ name, email }: Person) => `${name} <${email}>`;
  const contacts = unique(people.map(({ email }) => email)).length > 1 ? unique(people.map(contactOf)) : [];
  const mapped =
    contacts.length > 0 ? await git.lines(["check-mailmap", "--stdin"], { input: `${contacts.join("\n")}\n` }) : [];
  const known = new Map(contacts.map((contact, index) => [contact, parsePerson(mapped[index] ?? contact)]));
  return (person) => known.get(contactOf(person)) ?? person;
}
