// That build comes without types.
declare module "msgpackr/index-no-eval" {
  export * from "msgpackr";
}
