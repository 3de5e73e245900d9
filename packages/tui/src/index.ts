export { type DashboardOptions, type OpenDashboard, openDashboard } from "./open-dashboard.tsx";
