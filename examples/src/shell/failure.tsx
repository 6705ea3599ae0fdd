import { Component, type ReactNode } from 'react'

interface Props {
  /** A change of it tries the children again. */
  attempt: number
  children: ReactNode
}

/** Shows why a scene stopped, and leaves the rest of the page working. */
export class Failure extends Component<Props, { message?: string }> {
  override state: { message?: string } = {}

  static getDerivedStateFromError(error: unknown) {
    return { message: error instanceof Error ? error.message : String(error) }
  }

  override componentDidUpdate(before: Props) {
    if (before.attempt !== this.props.attempt) this.setState({ message: undefined })
  }

  override render() {
    if (this.state.message === undefined) return this.props.children
    return (
      <p className="failure" role="alert">
        This demo stopped: {this.state.message}
      </p>
    )
  }
}
