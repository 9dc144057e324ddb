import { useQuery } from "@tanstack/react-query";
import { Redo2, Undo2 } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { Link, matchPath, Outlet, useLocation, useParams } from "react-router";
import { hasStatus } from "../api/errors";
import { plantQuery } from "../api/queries";
import type { StoredPlant } from "../api/types";
import { openDraft, versionOf } from "../domain/draft/host";
import { PlantContext, usePlant } from "../domain/draft/PlantContext";
import { SaveStatus } from "../domain/draft/SaveStatus";
import { DefaultSetContext, setOf } from "../domain/form/defaults";
import { Failed, IconButton, Loading } from "../ui";
import { isTyping } from "../ui/keyboard";
import { NotFound } from "../ui/Mishaps";
import { useTitle } from "../ui/useTitle";
import { PLANT_TABS } from "./navigation";

export default function PlantFrame() {
  const { plantId = "" } = useParams();
  const { data, error, refetch } = useQuery({ ...plantQuery(plantId), gcTime: 0 });
  if (data) return <OpenPlant key={plantId} stored={data} />;
  if (hasStatus(error, 404)) return <NotFound />;
  return error ? <Failed error={error} retry={refetch} /> : <Loading />;
}

function OpenPlant({ stored }: { stored: StoredPlant }) {
  const [open] = useState(() => ({ id: stored.id, store: openDraft(stored) }));
  const { store } = open;

  useEffect(() => void store.receive(versionOf(stored)), [store, stored]);
  useEffect(() => {
    const stop = new AbortController();
    void store.flush();
    addEventListener("beforeunload", (event) => void (store.isSaved || event.preventDefault()), stop);
    addEventListener("pagehide", store.keep, stop);
    addEventListener(
      "keydown",
      (event) => {
        const key = event.key.toLowerCase();
        if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y") || isTyping(event)) return;
        event.preventDefault();
        (key === "y" || event.shiftKey ? store.redo : store.undo)();
      },
      stop,
    );
    return () => {
      stop.abort();
      void store.close();
    };
  }, [store]);

  return (
    <PlantContext value={open}>
      <div className="frame">
        <PlantBar />
        <PlantView />
      </div>
    </PlantContext>
  );
}

function PlantView() {
  return (
    <DefaultSetContext value={setOf(usePlant().study)}>
      <Outlet />
    </DefaultSetContext>
  );
}

function PlantBar() {
  const { study, past, future, undo, redo } = usePlant();
  const { pathname } = useLocation();
  const name = study.plant.name ?? "Plant";
  const isAt = (path: string | undefined) => path && matchPath(`/plants/:plantId/${path}/*`, pathname);
  const current = PLANT_TABS.find(({ also }) => isAt(also)) ?? PLANT_TABS.find(({ to }) => isAt(to));
  useTitle(current ? `${current.label} · ${name}` : name);
  // On a phone the tabs scroll sideways.
  const currentTab = useRef<HTMLAnchorElement>(null);
  useEffect(() => void currentTab.current?.scrollIntoView({ block: "nearest", inline: "nearest" }), [current]);
  return (
    <div className="plant-bar no-print">
      <h1 title={name}>{name}</h1>
      <nav className="tabs" aria-label="Plant">
        {PLANT_TABS.map((tab) => (
          <Link
            key={tab.to}
            ref={tab === current ? currentTab : undefined}
            className="tab"
            to={tab.to}
            aria-current={tab === current ? "page" : undefined}
          >
            {tab.label}
          </Link>
        ))}
      </nav>
      <div className="plant-bar-actions">
        <SaveStatus />
        <IconButton label="Undo" icon={Undo2} disabled={past.length === 0} onClick={undo} />
        <IconButton label="Redo" icon={Redo2} disabled={future.length === 0} onClick={redo} />
      </div>
    </div>
  );
}
