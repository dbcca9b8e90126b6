import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { errorCode, signIn } from "../api.ts";
import { Alert } from "../ui/states.tsx";

export function SignInPage(): ReactNode {
  const attempt = useMutation({ mutationFn: signIn, meta: { isSignIn: true } });
  const error =
    errorCode(attempt.error) === "UNAUTHORIZED"
      ? new Error("That token is not known here. It may have been revoked.")
      : attempt.error;
  return (
    <main className="centred">
      <form className="card stack sign-in" action={(form) => attempt.mutate(String(form.get("token")).trim())}>
        <h1 className="brand">
          <img src="/icon.svg" alt="" width="26" height="26" />
          firmgraph
        </h1>
        <label className="field">
          Token
          <input name="token" type="password" required pattern="\s*[!-~]+\s*" autoComplete="current-password" />
        </label>
        {error && <Alert error={error} />}
        <button type="submit" className="primary" disabled={attempt.isPending}>
          Sign in
        </button>
        <p className="muted">
          Whoever runs this server makes one with <code>firmgraph token create</code>.
        </p>
      </form>
    </main>
  );
}
