import { useVirtualizer } from "@tanstack/react-virtual";
import {
  useEffect,
  useEffectEvent,
  useId,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
} from "react";
import { SortButton, type useOrder } from "../Sorting";
import { CellEditor } from "./CellEditor";
import { CellError, pasted, readClipboard, titleOf, writeClipboard, type CellEdit, type GridColumn } from "./cells";
import "./grid.css";

const ROW_PIXELS = 30;
const HEAD_PIXELS = 32;
const UNMOVED = { row: 0, column: 0 };
const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

interface DataGridProps<Row> {
  label: string;
  /** Stands under the table until a cell is chosen, whose column then says what it means. */
  hint: string;
  columns: GridColumn<Row>[];
  rows: readonly Row[];
  /** The first column names each row. */
  named?: boolean;
  selected: readonly number[];
  onSelect: (rows: number[]) => void;
  /** May throw a CellError, which is then shown under the table. */
  onEdit: (edits: CellEdit<Row>[]) => void;
  problem?: (row: number, column: GridColumn<Row>) => string | undefined;
  height: number;
  /** With it, the headers sort. */
  order?: ReturnType<typeof useOrder<GridColumn<Row>>>;
}

const between = (from: number, to: number) =>
  Array.from({ length: Math.abs(to - from) + 1 }, (_, at) => Math.min(from, to) + at);
const within = (value: number, length: number) => Math.max(0, Math.min(length - 1, value));

function Header<Row>({ column, order }: { column: GridColumn<Row> } & Pick<DataGridProps<Row>, "order">) {
  const { header, unit, hint, numeric } = column;
  const direction = order?.of(column);
  const title = (
    <>
      {header} {unit && <span className="muted">{unit}</span>}
    </>
  );
  return (
    <div role="columnheader" title={hint} className={numeric ? "right" : undefined} aria-sort={direction}>
      {order ? (
        <SortButton direction={direction} onClick={() => order.turn(column)}>
          {title}
        </SortButton>
      ) : (
        title
      )}
    </div>
  );
}

/** A small spreadsheet. What is typed into one of several selected rows goes into all of them. */
export function DataGrid<Row>({
  label,
  hint,
  columns,
  rows,
  named = false,
  selected,
  onSelect,
  onEdit,
  problem,
  height,
  order,
}: DataGridProps<Row>) {
  const id = useId();
  const grid = useRef<HTMLDivElement>(null);
  const anchor = useRef(0);
  const [cursor, setCursor] = useState(UNMOVED);
  const [typed, setTyped] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const chosen = useMemo(() => new Set(selected), [selected]);

  // A selection made elsewhere, on the map, takes the cursor with it.
  const row = within(chosen.size === 0 || chosen.has(cursor.row) ? cursor.row : selected[0]!, rows.length);
  const column = columns[within(cursor.column, columns.length)]!;
  const targets = chosen.has(row) ? selected : [row];

  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => grid.current,
    estimateSize: () => ROW_PIXELS,
    paddingStart: HEAD_PIXELS,
    scrollPaddingStart: HEAD_PIXELS,
    overscan: 4,
  });
  useEffect(() => list.scrollToIndex(row), [list, row]);

  function attempt(edits: () => CellEdit<Row>[]) {
    try {
      onEdit(edits());
      setRefusal(undefined);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      setRefusal(`Nothing was changed. ${error.message}`);
    }
  }

  const fill = (text: string) =>
    attempt(() => (named && cursor.column === 0 ? [row] : targets).map((at) => ({ row: at, column, text })));

  function moveBy(down: number, across: number, extend = false) {
    const to = { row: within(row + down, rows.length), column: within(cursor.column + across, columns.length) };
    setCursor(to);
    if (!extend && down !== 0) anchor.current = to.row;
    if (down !== 0) onSelect(between(anchor.current, to.row));
    if (across !== 0)
      document.getElementById(`${id}-${row}-${to.column}`)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  function onKeyDown(event: KeyboardEvent) {
    const command = event.ctrlKey || event.metaKey;
    const move = MOVES[event.key];
    if (rows.length === 0 || event.target instanceof HTMLButtonElement) return;
    if (move) moveBy(...move, event.shiftKey);
    else if (command && event.key === "a") onSelect(between(0, rows.length - 1));
    else if (event.key === " ") onSelect([row]);
    else if (event.key === "Enter" || event.key === "F2") setTyped(column.text(rows[row]!));
    else if (event.key === "Delete" || event.key === "Backspace") fill("");
    else if (event.key.length === 1 && !command) setTyped(event.key);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  function onCellClick(event: MouseEvent, at: number, across: number) {
    const isActive = at === row && across === cursor.column;
    if (isActive && typed !== undefined) return;
    setCursor({ row: at, column: across });
    if (event.shiftKey) return onSelect(between(anchor.current, at));
    anchor.current = at;
    if (event.ctrlKey || event.metaKey)
      onSelect(chosen.has(at) ? selected.filter((other) => other !== at) : [...selected, at]);
    else if (!chosen.has(at) || across === 0) onSelect([at]);
    else if (isActive) setTyped(column.text(rows[at]!));
  }

  function onTyped(text: string | undefined, key?: string) {
    setTyped(undefined);
    if (text !== undefined && (key !== undefined || text !== column.text(rows[row]!))) fill(text);
    if (key) grid.current?.focus();
    if (key === "Tab") moveBy(0, 1);
    if (key === "Enter" && targets.length === 1) moveBy(1, 0);
  }

  // Clipboard events reach the document, not a focused element that is no text field.
  const onClipboard = useEffectEvent((event: ClipboardEvent) => {
    if (document.activeElement !== grid.current || !event.clipboardData) return;
    event.preventDefault();
    if (event.type === "paste") {
      const block = readClipboard(event.clipboardData.getData("text/plain"));
      return attempt(() => pasted(block, { columns, rows, row, column: cursor.column, selected, named }));
    }
    const cells = targets.map((at) => columns.map(({ text }) => text(rows[at]!)));
    const block = targets.length === 1 ? [[column.text(rows[row]!)]] : [columns.map(titleOf), ...cells];
    event.clipboardData.setData("text/plain", writeClipboard(block));
  });
  useEffect(() => {
    const stop = new AbortController();
    for (const name of ["copy", "paste"] as const) document.addEventListener(name, (event) => onClipboard(event), stop);
    return () => stop.abort();
  }, []);

  const shown = list.getVirtualItems();
  const template = { gridTemplateColumns: columns.map(({ width }) => `minmax(${width}px, ${width}fr)`).join(" ") };
  const active = rows[row];
  const stoodIn = active && column.text(active) === "" ? column.assumed?.(active) : undefined;
  const ofCell = stoodIn ? `Assumed: ${stoodIn.reason}` : column.hint ? `${column.header}: ${column.hint}` : hint;
  const complaint = refusal ?? (active && problem?.(row, column));

  return (
    <div className="data-grid-frame">
      <div
        ref={grid}
        className={named ? "data-grid named" : "data-grid"}
        style={{ height, scrollPaddingLeft: named ? columns[0]!.width : 0 }}
        role="grid"
        tabIndex={0}
        aria-label={label}
        aria-multiselectable
        aria-rowcount={rows.length + 1}
        aria-describedby={`${id}-note`}
        aria-activedescendant={shown.some(({ index }) => index === row) ? `${id}-${row}-${cursor.column}` : undefined}
        onKeyDown={onKeyDown}
      >
        <div
          role="rowgroup"
          style={{ height: list.getTotalSize(), minWidth: columns.reduce((sum, { width }) => sum + width, 0) }}
        >
          <div role="row" aria-rowindex={1} className="data-grid-head" style={{ ...template, height: HEAD_PIXELS }}>
            {columns.map((each) => (
              <Header key={each.key} column={each} order={order} />
            ))}
          </div>
          {shown.map(({ index: at, start }) => (
            <div
              key={at}
              role="row"
              aria-rowindex={at + 2}
              aria-selected={chosen.has(at)}
              className="data-grid-row"
              style={{ ...template, top: start, height: ROW_PIXELS }}
            >
              {columns.map((each, across) => {
                const given = each.text(rows[at]!);
                const assumed = given === "" ? each.assumed?.(rows[at]!) : undefined;
                const isActive = at === row && each === column;
                return (
                  <div
                    key={each.key}
                    id={`${id}-${at}-${across}`}
                    role="gridcell"
                    className={[each.numeric && "right", assumed && "assumed", isActive && "active"]
                      .filter(Boolean)
                      .join(" ")}
                    aria-invalid={problem?.(at, each) ? true : undefined}
                    title={assumed && `Assumed: ${assumed.reason}`}
                    onClick={(event) => onCellClick(event, at, across)}
                    onDoubleClick={() => setTyped(given)}
                  >
                    {isActive && typed !== undefined ? (
                      <CellEditor label={titleOf(each)} initial={typed} options={each.options} onDone={onTyped} />
                    ) : (
                      (assumed?.text ?? given)
                    )}
                    {assumed && <span className="visually-hidden"> (assumed)</span>}
                  </div>
                );
              })}
            </div>
          ))}
        </div>
      </div>
      <p
        id={`${id}-note`}
        className={complaint ? "data-grid-note field-error" : "data-grid-note field-hint"}
        role={complaint ? "alert" : undefined}
      >
        {complaint ?? (cursor === UNMOVED ? hint : ofCell)}
        {!complaint && targets.length > 1 && ` What you type goes into all ${targets.length} selected rows.`}
      </p>
    </div>
  );
}
