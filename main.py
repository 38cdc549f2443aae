"""Starts MagPen Trainer from a checkout; the same as the `magpen` command."""

if __name__ == "__main__":
    from trainer.cli.main import main

    main()
