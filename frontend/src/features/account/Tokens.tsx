import { useQuery } from "@tanstack/react-query";
import { Copy, Plus } from "lucide-react";
import { useState } from "react";
import { api, queryClient, unwrap } from "../../api/client";
import { everyItem } from "../../api/queries";
import type { Schema } from "../../api/types";
import { Button, Failed, Loading, Notice, Section, SelectField, Table, TextField, toast, toastError } from "../../ui";
import { formatDate } from "../../ui/format";
import { FormDialog } from "./FormDialog";

type Token = Schema<"StoredToken">;
type Created = Schema<"CreatedToken">;

const LIFETIMES = [
  { value: "30", label: "30 days" },
  { value: "90", label: "90 days" },
  { value: "365", label: "A year" },
  { value: "unlimited", label: "Until it is revoked" },
];

const refresh = () => queryClient.invalidateQueries({ queryKey: ["tokens"] });

function CreateToken({ onCreated, onClose }: { onCreated: (token: Created) => void; onClose: () => void }) {
  const [label, setLabel] = useState("");
  const [lifetime, setLifetime] = useState("90");
  async function submit() {
    const days = lifetime === "unlimited" ? null : Number(lifetime);
    onCreated(await unwrap(api.POST("/api/v1/tokens", { body: { label, days } })));
    await refresh();
  }
  return (
    <FormDialog title="Create a token" action="Create" submit={submit} onClose={onClose}>
      {(problemAt) => (
        <>
          <TextField label="What is it for?" required value={label} onChange={setLabel} error={problemAt("label")} />
          <SelectField label="Valid for" options={LIFETIMES} value={lifetime} onChange={setLifetime} />
        </>
      )}
    </FormDialog>
  );
}

function RevokeToken({ token, onClose }: { token: Token; onClose: () => void }) {
  const params = { path: { token_id: token.id } };
  const submit = () => unwrap(api.DELETE("/api/v1/tokens/{token_id}", { params })).then(refresh);
  return (
    <FormDialog title={`Revoke “${token.label}”?`} action="Revoke" danger submit={submit} onClose={onClose}>
      {() => <p>Programs that use it are refused from now on. This cannot be undone.</p>}
    </FormDialog>
  );
}

function Secret({ created }: { created: Created }) {
  const copy = () => navigator.clipboard.writeText(created.token).then(() => toast("Copied."), toastError);
  return (
    <Notice tone="success" title={`Copy the token for “${created.label}” now. It is not shown again.`}>
      <div className="row">
        <code className="token-secret">{created.token}</code>
        {/* Browsers have no clipboard on plain HTTP. */}
        {isSecureContext && (
          <Button icon={Copy} onClick={() => void copy()}>
            Copy
          </Button>
        )}
      </div>
    </Notice>
  );
}

export function Tokens() {
  const [dialog, setDialog] = useState<{ create?: true; revoke?: Token }>({});
  const [created, setCreated] = useState<Created>();
  const close = () => setDialog({});
  const { data, error } = useQuery({
    queryKey: ["tokens"],
    queryFn: () => everyItem((query) => unwrap(api.GET("/api/v1/tokens", { params: { query } }))),
  });
  const revokeButton = (token: Token) => (
    <Button variant="quiet" aria-label={`Revoke ${token.label}`} onClick={() => setDialog({ revoke: token })}>
      Revoke
    </Button>
  );

  return (
    <Section
      title="Tokens"
      hint={
        <>
          With a token, a program can do through the <a href="/api/v1/docs">API</a> what its user can.
        </>
      }
      actions={
        <Button icon={Plus} onClick={() => setDialog({ create: true })}>
          Create a token
        </Button>
      }
    >
      {created && data?.some(({ id }) => id === created.id) && <Secret created={created} />}
      {error && <Failed error={error} />}
      {!data && !error && <Loading />}
      {data?.length === 0 && <p className="muted">There are no tokens yet.</p>}
      {data && data.length > 0 && (
        <Table
          caption="Tokens"
          rows={data}
          rowKey={(token) => token.id}
          columns={[
            { header: "For", cell: (token) => token.label, sortBy: (token) => token.label },
            { header: "User", cell: (token) => token.user_name, sortBy: (token) => token.user_name },
            { header: "Last used", cell: ({ last_used_at }) => (last_used_at ? formatDate(last_used_at) : "Never") },
            { header: "Expires", cell: ({ expires_at }) => (expires_at ? formatDate(expires_at) : "Never") },
            { header: "Actions", numeric: true, cell: revokeButton },
          ]}
        />
      )}
      {dialog.create && <CreateToken onCreated={setCreated} onClose={close} />}
      {dialog.revoke && <RevokeToken token={dialog.revoke} onClose={close} />}
    </Section>
  );
}
