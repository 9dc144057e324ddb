import { useQuery } from "@tanstack/react-query";
import { KeyRound, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { api, queryClient, unwrap } from "../../api/client";
import { everyItem } from "../../api/queries";
import type { Schema } from "../../api/types";
import { Button, Failed, Loading, Menu, Section, SelectField, Table, TextField, toast, toastError } from "../../ui";
import { formatDate } from "../../ui/format";
import { FormDialog } from "./FormDialog";
import { NewPasswordField } from "./NewPasswordField";
import { ROLES, ROLES_EXPLAINED, type Role } from "./roles";

type User = Schema<"StoredUser">;

// A change to a user can be one to yourself, and takes their tokens along.
const refresh = () =>
  Promise.all(["users", "tokens", "session"].map((key) => queryClient.invalidateQueries({ queryKey: [key] })));

const pathOf = (user: User) => ({ path: { user_id: user.id } });

async function changeUser(user: User, body: Schema<"UserChange">, done: string) {
  await unwrap(api.PATCH("/api/v1/users/{user_id}", { params: pathOf(user), body }));
  toast(done);
  await refresh();
}

function AddUser({ onClose }: { onClose: () => void }) {
  const [name, setName] = useState("");
  const [role, setRole] = useState<Role>("analyst");
  const [password, setPassword] = useState("");
  const submit = () => unwrap(api.POST("/api/v1/users", { body: { name, role, password } })).then(refresh);
  return (
    <FormDialog title="Add a user" action="Add" submit={submit} onClose={onClose}>
      {(problemAt) => (
        <>
          <TextField label="Name" required value={name} onChange={setName} error={problemAt("name")} />
          <SelectField label="Role" hint={ROLES_EXPLAINED} options={ROLES} value={role} onChange={setRole} />
          <NewPasswordField
            label="First password"
            value={password}
            onChange={setPassword}
            error={problemAt("password")}
          />
        </>
      )}
    </FormDialog>
  );
}

function SetPassword({ user, onClose }: { user: User; onClose: () => void }) {
  const [password, setPassword] = useState("");
  const submit = () => changeUser(user, { password }, `${user.name} has a new password.`);
  return (
    <FormDialog title={`New password for ${user.name}`} action="Set password" submit={submit} onClose={onClose}>
      {(problemAt) => <NewPasswordField value={password} onChange={setPassword} error={problemAt("password")} />}
    </FormDialog>
  );
}

function RemoveUser({ user, onClose }: { user: User; onClose: () => void }) {
  const submit = () => unwrap(api.DELETE("/api/v1/users/{user_id}", { params: pathOf(user) })).then(refresh);
  return (
    <FormDialog title={`Remove ${user.name}?`} action="Remove" danger submit={submit} onClose={onClose}>
      {() => <p>Their sessions and tokens end at once. Plants and runs stay in the workspace.</p>}
    </FormDialog>
  );
}

export function Users() {
  const [dialog, setDialog] = useState<{ add?: true; password?: User; remove?: User }>({});
  const close = () => setDialog({});
  const { data, error } = useQuery({
    queryKey: ["users"],
    queryFn: () => everyItem((query) => unwrap(api.GET("/api/v1/users", { params: { query } }))),
  });

  const roleChoice = (user: User) => (
    <SelectField
      label={`Role of ${user.name}`}
      hideLabel
      options={ROLES}
      value={user.role}
      onChange={(role) => void changeUser(user, { role }, `${user.name} is now ${role}.`).catch(toastError)}
    />
  );
  const actions = (user: User) => (
    <Menu
      compact
      label={`More for ${user.name}`}
      items={[
        { label: "Set a new password", icon: KeyRound, onSelect: () => setDialog({ password: user }) },
        { label: "Remove", icon: Trash2, onSelect: () => setDialog({ remove: user }) },
      ]}
    />
  );

  return (
    <Section
      title="Users"
      hint={ROLES_EXPLAINED}
      actions={
        <Button icon={Plus} onClick={() => setDialog({ add: true })}>
          Add a user
        </Button>
      }
    >
      {error && <Failed error={error} />}
      {!data && !error && <Loading />}
      {data && (
        <Table
          caption="Users"
          rows={data}
          rowKey={(user) => user.id}
          columns={[
            { header: "Name", cell: (user) => user.name, sortBy: (user) => user.name },
            { header: "Role", cell: roleChoice, sortBy: (user) => user.role },
            { header: "Added", cell: (user) => formatDate(user.created_at) },
            { header: "Actions", numeric: true, cell: actions },
          ]}
        />
      )}
      {dialog.add && <AddUser onClose={close} />}
      {dialog.password && <SetPassword user={dialog.password} onClose={close} />}
      {dialog.remove && <RemoveUser user={dialog.remove} onClose={close} />}
    </Section>
  );
}
