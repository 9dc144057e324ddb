import { CircleHelp } from "lucide-react";
import { Link, useLocation } from "react-router";
import { AccountMenu } from "../features/account/AccountMenu";
import { helpFor } from "./help";
import { TOP_LINKS } from "./navigation";
import { UnitsMenu } from "./UnitsMenu";

export function TopBar() {
  const { pathname, search } = useLocation();
  const current = TOP_LINKS.findLast(({ to }) => pathname.startsWith(to));
  return (
    <header className="top-bar no-print">
      <a className="skip-link" href="#view">
        Skip to the content
      </a>
      <Link className="brand" to="/">
        <img src="/icon.svg" alt="" width={28} height={28} />
        Knockon
      </Link>
      <nav aria-label="Main">
        {TOP_LINKS.map((link) => (
          <Link key={link.to} className="top-link" to={link.to} aria-current={link === current || undefined}>
            {link.label}
          </Link>
        ))}
      </nav>
      <a
        className="button quiet help-link"
        href={helpFor(pathname, search)}
        target="knockon-manual"
        title="The manual on this view, in a tab of its own"
      >
        <CircleHelp aria-hidden />
        Help
      </a>
      <UnitsMenu />
      <AccountMenu />
    </header>
  );
}
